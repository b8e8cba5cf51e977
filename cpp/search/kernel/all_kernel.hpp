// The recursion for all cliques of a bit matrix, maximal or not. Like the other kernels it runs on
// one thread, and returns the open nodes when its steps run out.
//
// Here a node stands for every union of its clique with a clique of its candidates, the empty one
// included. Excluded vertices play no part.
#pragma once

#include <vector>

#include "base/sink.hpp"
#include "search/sct_leaves.hpp"
#include "search/subproblem/node.hpp"
#include "search/tuning.hpp"

namespace parmce {

// With neither sink, the kernel only counts the leaves of the succinct clique tree.
struct AllSettings {
  SizeBounds sizes;  // The minimum is at least 1.
  CliqueSink* cliques = nullptr;
  SctLeafSink* sct_leaves = nullptr;
  bool set_aside_near_cliques = false;
  Tuning tuning;
};

struct OpenNodes {
  std::vector<Node> unfinished;  // Deepest first.
  std::vector<Node> set_aside;
};

class AllKernel {
 public:
  virtual ~AllKernel() = default;

  // Searches `node` while `steps` last, and adds to `open`.
  virtual void search(const Node& node, std::int64_t& steps, OpenNodes& open) = 0;

  SctLeafCounts counted;  // Empty if the kernel lists cliques.
  std::uint64_t listed = 0;
};

}  // namespace parmce
