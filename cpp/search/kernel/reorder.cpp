#include "search/kernel/reorder.hpp"

#include <algorithm>

namespace parmce {
namespace {

// A smaller fork is soon done in any order, and a larger one would take too long to reorder.
constexpr std::size_t kFewestCandidates = 24;
constexpr std::size_t kMostCandidates = 512;

// Each column is the one with the fewest neighbours among those that follow it.
std::vector<RowNumber> degeneracy_order(const Matrix& matrix, const std::vector<Word>& candidates) {
  std::vector<std::pair<int, RowNumber>> left;
  for (const std::size_t column : Members(candidates)) {
    int degree = 0;
    for (std::size_t w = 0; w < matrix.words; ++w) {
      degree += portable_popcount(matrix.row(column)[w] & candidates[w]);
    }
    left.emplace_back(degree, column);
  }
  std::vector<RowNumber> order;
  for (auto next = left.begin(); next != left.end(); ++next) {
    std::iter_swap(next, std::min_element(next, left.end()));
    order.push_back(next->second);
    const Word* const row = matrix.row(next->second);
    for (auto later = next + 1; later != left.end(); ++later) {
      later->first -= has_bit(row, later->second);
    }
  }
  return order;
}

}  // namespace

void order_for_coloring(Fork& fork) {
  const Matrix& old = *fork.node.matrix;
  std::size_t columns = 0;
  for (const Word word : fork.node.candidates) columns += portable_popcount(word);
  if (columns < kFewestCandidates || columns > kMostCandidates || !old.barred.empty()) return;

  std::vector<RowNumber> rows = degeneracy_order(old, fork.node.candidates);
  auto matrix = std::make_shared<Matrix>();
  std::vector<RowNumber> new_column(old.candidates.size());
  for (std::size_t i = 0; i < columns; ++i) {
    new_column[rows[i]] = i;
    matrix->candidates.push_back(old.candidates[rows[i]]);
  }
  rows.insert(rows.end(), fork.node.excluded.begin(), fork.node.excluded.end());
  matrix->words = words_for(columns);
  matrix->rows = rows.size();
  matrix->bits.assign(rows.size() * matrix->words, 0);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t w = 0; w < old.words; ++w) {
      for (const std::size_t bit : Members(old.row(rows[i])[w] & fork.node.candidates[w])) {
        set_bit(matrix->row(i), new_column[w * kWordBits + bit]);
      }
    }
  }
  for (RowNumber& branch : fork.branches) branch = new_column[branch];
  std::ranges::sort(fork.branches);
  fork.node.matrix = std::move(matrix);
  fork.node.cover_matrix();
}

}  // namespace parmce
