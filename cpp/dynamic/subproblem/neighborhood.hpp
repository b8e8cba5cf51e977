// What lies around a changed edge, which up to three subproblems share.
#pragma once

#include <array>
#include <vector>

#include "dynamic/graph/changing_graph.hpp"

namespace parmce {

// A set of an edge's subproblems. The first asks for cliques that hold the edge. The others ask, on
// the side that lacks it, for cliques that hold one end and that the other end subsumes.
using SubproblemSet = std::uint8_t;
inline constexpr SubproblemSet kHolding = 1;
inline constexpr std::array<SubproblemSet, 2> kSubsumedAt = {2,
                                                             4};  // The low end, and the high one.
inline constexpr SubproblemSet kSubsumed = kSubsumedAt[0] | kSubsumedAt[1];

struct CommonNeighbor {
  Vertex vertex;
  std::array<Link, 2> links;  // To each end.
  SubproblemSet candidate_in;
};

struct Neighborhood {
  Edge edge{0, 0};
  Side side = Side::kBefore;  // That has the edge.
  SubproblemSet asked = 0;
  // On that side. The first `columns` are a candidate in some subproblem that is asked.
  std::vector<CommonNeighbor> common;
  std::size_t columns = 0;
  std::size_t column_entries = 0;  // The length of their lists.
  // Of each end whose subsumed cliques are asked: its neighbours, or those that matter.
  std::array<Runs, 2> outer;

  Vertex end(std::size_t which) const { return which == 0 ? edge.low : edge.high; }
};

}  // namespace parmce
