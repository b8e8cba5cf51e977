#pragma once

#include <cstdint>
#include <limits>

namespace parmce {

using Vertex = std::uint32_t;
using EdgeIndex = std::uint64_t;
using Word = std::uint64_t;

inline constexpr Vertex kNoVertex = std::numeric_limits<Vertex>::max();

}  // namespace parmce
