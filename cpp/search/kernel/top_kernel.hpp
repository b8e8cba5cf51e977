// Branch and bound for the best maximal cliques of a bit matrix. Like the other kernels it runs on
// one thread, and returns the open nodes when its steps run out.
#pragma once

#include "search/size_bounds.hpp"
#include "search/subproblem/node.hpp"
#include "search/top/leaderboard.hpp"

namespace parmce {

// A matrix with the coarse weights of its columns, or of the edges between them.
struct WeighedMatrix : Matrix {
  // Stands for the weight of a non-edge, and stays negative when a score is added.
  static constexpr std::int32_t kNoEdge = -CoarseScoring::kEdgeScoreLimit;
  static constexpr std::size_t kBlockColumns = 16;  // A row of `edges` has whole blocks.

  std::vector<std::int64_t> vertex_weights;  // Empty by size, and by edges.
  Buffer<std::int32_t> edges;
  std::size_t stride = 0;  // The entries in a row of `edges`, if there are any.

  std::int32_t* edges_of(std::size_t column) { return edges.data() + column * stride; }
  const std::int32_t* edges_of(std::size_t column) const { return edges.data() + column * stride; }
};

struct ScoredNode {
  std::shared_ptr<const WeighedMatrix> matrix;
  std::vector<Vertex> clique;
  std::vector<Word> candidates;
  std::vector<RowNumber> excluded;
  std::int64_t score = 0;           // The clique's, coarse.
  std::vector<std::int32_t> gains;  // By edges: the weight between the clique and each column.
};

class TopKernel {
 public:
  virtual ~TopKernel() = default;

  // These search while `steps` last, and append what is left to `open`, deepest first.
  virtual void search(const Node& node, std::int64_t& steps, std::vector<ScoredNode>& open) = 0;
  virtual void search(const ScoredNode& node, std::int64_t& steps,
                      std::vector<ScoredNode>& open) = 0;
};

}  // namespace parmce
