#pragma once

#include <cstddef>
#include <limits>

#include "base/ids.hpp"

namespace parmce {

inline constexpr std::size_t kAnySize = std::numeric_limits<Vertex>::max();

struct SizeBounds {
  std::size_t min = 1;
  std::size_t max = kAnySize;

  bool allow_any() const { return min <= 1 && max == kAnySize; }
};

}  // namespace parmce
