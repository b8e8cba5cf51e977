#pragma once

#include <random>

#include "best/incumbents.hpp"

namespace parmce {

// Tabu search for heavy cliques of a node. It proves nothing, but branch and bound prunes far more
// once the incumbent is optimal, and a run that is cut short has a good clique to show.
//
// Each move inserts a vertex and removes its non-neighbours from the clique, choosing the vertex
// that gains the most weight. A removed vertex is tabu: it may not return for a few moves.
class LocalSearch {
 public:
  LocalSearch(const Node& node, const VertexWeights& weights);

  // Continues for about `steps`. If it beats its own best clique, the incumbent gets the new one.
  void advance(std::int64_t steps, Incumbent& incumbent);

 private:
  void restart();
  std::size_t choose();
  void insert(std::size_t column);
  void flip(std::size_t column);

  const Node& node_;
  const VertexWeights& weights_;
  std::vector<RowNumber> columns_;  // The candidates.
  std::vector<Word> members_;
  // For each column:
  std::vector<std::int64_t> column_weights_;
  std::vector<std::int64_t> gain_;  // Its weight, less that of the members that it would drive out.
  std::vector<std::int64_t> tabu_until_;  // The first move that may insert it.

  std::int64_t weight_ = 0;
  std::int64_t best_weight_ = 0;
  std::int64_t move_ = 0;
  std::int64_t next_restart_ = 0;
  std::int64_t restarts_ = 0;
  std::int64_t work_ = 0;
  std::minstd_rand random_;
};

}  // namespace parmce
