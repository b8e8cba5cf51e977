#pragma once

#include <algorithm>

#include "graph/adjacency.hpp"

namespace parmce {

// Calls visit(v, u) for so many edges, spread evenly over the graph, if it has any.
template <class Visit>
void sample_edges(const Adjacency& lists, int samples, const Visit& visit) {
  constexpr double kGoldenRatio = 0.6180339887498949;
  for (int sample = 0; sample < samples && !lists.targets.empty(); ++sample) {
    const double turns = (sample + 0.5) * kGoldenRatio;  // No period of the numbering aliases it.
    const EdgeIndex edge = (turns - int(turns)) * static_cast<double>(lists.targets.size());
    const Vertex v = std::ranges::upper_bound(lists.offsets, edge) - lists.offsets.begin() - 1;
    visit(v, lists.targets[edge]);
  }
}

}  // namespace parmce
