#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "base/ids.hpp"

namespace parmce {

// Calls found(i, j), ascending, wherever a[i] == b[j] in two ascending lists. The time follows the
// shorter list, so a hub's neighbours are searched and never walked.
template <class Found>
void intersect(std::span<const Vertex> a, std::span<const Vertex> b, const Found& found) {
  constexpr std::size_t kLopsided = 8;  // About the cost of a binary search, in merge steps.
  const auto search = [](auto shorter, auto longer, const auto& report) {
    auto at = longer.begin();
    for (std::size_t i = 0; i < shorter.size(); ++i) {
      at = std::lower_bound(at, longer.end(), shorter[i]);
      if (at == longer.end()) return;
      if (*at == shorter[i]) report(i, static_cast<std::size_t>(at - longer.begin()));
    }
  };
  if (a.size() * kLopsided < b.size()) return search(a, b, found);
  if (b.size() * kLopsided < a.size()) {
    return search(b, a, [&](std::size_t j, std::size_t i) { found(i, j); });
  }
  for (std::size_t i = 0, j = 0; i < a.size() && j < b.size();) {
    const Vertex x = a[i];
    const Vertex y = b[j];
    if (x == y) found(i, j);
    i += x <= y;
    j += y <= x;
  }
}

// Removes from one ascending list whatever is not in another.
inline void keep_common(std::vector<Vertex>& list, std::span<const Vertex> other) {
  std::size_t kept = 0;
  intersect(list, other, [&](std::size_t i, std::size_t /*place*/) { list[kept++] = list[i]; });
  list.resize(kept);
}

}  // namespace parmce
