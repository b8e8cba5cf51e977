#include "search/subproblem/node.hpp"

#include <numeric>

namespace parmce {

void Node::cover_matrix() {
  const std::size_t columns = matrix->candidates.size();
  fill_bits(candidates, columns);
  excluded.resize(matrix->rows - columns);
  std::iota(excluded.begin(), excluded.end(), columns);
}

std::vector<RowNumber> Node::candidate_columns() const {
  std::vector<RowNumber> columns;
  for (const std::size_t column : Members(candidates)) columns.push_back(column);
  return columns;
}

void Fork::make_branch(std::size_t i, Node& child) const {
  const Matrix& matrix = *node.matrix;
  child.matrix = node.matrix;
  child.clique = node.clique;
  child.clique.push_back(matrix.candidates[branches[i]]);
  child.candidates = node.candidates;
  child.excluded = node.excluded;
  for (std::size_t earlier = 0; earlier < i; ++earlier) {
    clear_bit(child.candidates.data(), branches[earlier]);
    child.excluded.push_back(branches[earlier]);
  }
  descend(matrix, branches[i], child.candidates, child.excluded, child.candidates, child.excluded);
}

}  // namespace parmce
