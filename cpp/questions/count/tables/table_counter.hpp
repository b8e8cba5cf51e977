// The tables with rows for each vertex or edge. Their cliques come in three forms: in families, as
// leaves of the succinct clique tree, and as near-cliques to be counted by components.
#pragma once

#include "questions/count/count.hpp"
#include "search/sct_leaves.hpp"

namespace parmce {

class TableCounter : public CliqueSink, public SctLeafSink {
 public:
  // Which cliques of a leaf or a near-clique count. All those of a family do.
  struct Selection {
    SizeBounds sizes;
    Excluded excluded = Excluded::kAsRows;  // With kLeftOut, also those that are not maximal.

    // Whether all of a node's cliques, but for the empty one, are sure to be within the bounds.
    bool has_all_of(const Node& node) const {
      const std::size_t size = node.clique.size();
      return std::max<std::size_t>(size, 1) >= sizes.min &&
             size + node.candidate_columns().size() <= sizes.max;
    }
  };

  static std::unique_ptr<TableCounter> make(const Run& run, CountBy by, Selection selection);

  using CliqueSink::take;
  using SctLeafSink::take;
  // As `Solver::solve_set_aside`.
  virtual double take(const Node& node, Task& task) = 0;
  // Once, after all threads have left. The total leaves out the cliques that came in families.
  virtual Counts sum() = 0;
};

}  // namespace parmce
