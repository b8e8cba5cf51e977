// Splits a search into disjoint parts that together are the whole, for shards, resumed runs and
// clusters. The parts depend on the ranked graph alone: not on threads, timing or the CPU.
//
// The heaviest subproblem is split into its branches until none is large, and light ones are
// grouped. The groups, heaviest first, are dealt round the parts like cards. So part i of n is
// exactly parts i, i + n, i + 2n ... of any multiple of n.
#pragma once

#include "search/par_mce.hpp"

namespace parmce {

// Any change to which clique falls in which part needs a new version, and the old plan kept for the
// folders that name it.
inline constexpr int kPlanVersion = 1;

struct Part {
  std::size_t index = 0;
  std::size_t count = 1;
};

class Plan {
 public:
  Plan(const RankedGraph& graph, const StopFlag& stop);

  std::vector<Piece> pieces(Part part) const;
  std::vector<double> costs(Part part) const;  // An estimate for each of those pieces.

 private:
  // A run of whole subproblems or, with a matrix, one node of a subproblem.
  struct Group {
    Vertex first_root;
    Vertex roots;
    Node node;
    double cost;
  };

  template <class Visit>
  void for_each_group(Part part, const Visit& visit) const;

  std::vector<Group> groups_;
};

}  // namespace parmce
