// The neighbourhood of a changed edge, which its three subproblems share.
#pragma once

#include <array>

#include "base/memory/buffer.hpp"
#include "dynamic/graph/changing_graph.hpp"
#include "search/par_ttt.hpp"

namespace parmce {

// A set of an edge's subproblems, as bits. kHolding asks for the cliques that hold the edge.
// kSubsumedAt[end] asks, on the side that lacks the edge, for the cliques that hold that end and
// that the other end subsumes.
using SubproblemSet = std::uint8_t;
inline constexpr SubproblemSet kHolding = 1;
inline constexpr std::array<SubproblemSet, 2> kSubsumedAt = {2,
                                                             4};  // The low end, and the high one.
inline constexpr SubproblemSet kSubsumed = kSubsumedAt[0] | kSubsumedAt[1];

struct AskedEdge {
  Edge edge{0, 0};
  SubproblemSet asked = 0;
};

// The solvers for the cliques that hold a changed edge, and for those that are subsumed through it.
// Either may be null, if its cliques are not wanted.
struct EdgeSolvers {
  ParTtt* holding = nullptr;
  ParTtt* subsumed = nullptr;
};

struct CommonNeighbor {
  Vertex vertex;
  std::array<Link, 2> links;  // To the low end, and to the high one.
  SubproblemSet candidate_in;
};

struct Neighborhood {
  Edge edge{0, 0};
  Side side = Side::kBefore;  // The side that has the edge.
  bool is_filtered = false;   // See ScannedLists.
  SubproblemSet asked = 0;
  // The common neighbours of the ends on that side. The first `columns` of them are candidates in
  // some asked subproblem, and become the columns of its matrix.
  Buffer<CommonNeighbor> common;
  std::size_t columns = 0;
  std::size_t column_entries = 0;  // The total length of the columns' neighbour lists.
  // For each end whose subsumed cliques are asked, its outer neighbours: all its neighbours on
  // either side, or for a hub only those that are adjacent to a column.
  std::array<Runs, 2> outer;

  Vertex end(std::size_t which) const { return which == 0 ? edge.low : edge.high; }
  std::size_t rows() const { return common.size() + outer[0].all.size() + outer[1].all.size(); }

  // Whether the subproblem `which` bars the changed edge (u, v). A clique that holds this edge may
  // hold no earlier changed edge, and a subsumed clique may hold none at all.
  bool bars(SubproblemSet which, Vertex u, Vertex v) const {
    return which != kHolding || Edge(u, v) < edge;
  }
};

}  // namespace parmce
