// A subproblem asks for the maximal cliques that extend `clique` by candidates, and that no
// excluded vertex could join. These are its bit-matrix forms; lists.hpp has the sparse one.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "base/bits.hpp"
#include "base/memory/buffer.hpp"

namespace parmce {

using RowNumber = std::uint32_t;

// A search that does not ask what is maximal needs no excluded vertices.
enum class Excluded { kAsRows, kLeftOut };

// Which candidates each vertex is adjacent to. Row i is candidate i's; the rows after those belong
// to excluded vertices, which need no column and no name.
struct Matrix {
  std::vector<Vertex> candidates;  // The vertex of each column. Ascending ones are listed fastest.
  std::size_t words = 0;           // In a row.
  std::size_t rows = 0;
  Buffer<Word> bits;
  // Empty, or for each candidate the neighbours that it may not share a clique with: the excluded
  // edges of ParTTTExcludeEdges. They still count as edges when maximality is judged.
  std::vector<Word> barred;
  bool is_ordered = false;  // The kernel for the best clique has chosen the order of the columns.

  Word* row(std::size_t i) { return bits.data() + i * words; }
  const Word* row(std::size_t i) const { return bits.data() + i * words; }
  const Word* barred_row(std::size_t i) const { return barred.data() + i * words; }
};

// A node of the search tree: the paper's K, cand and fini.
struct Node {
  std::shared_ptr<const Matrix> matrix;
  std::vector<Vertex> clique;
  std::vector<Word> candidates;
  std::vector<RowNumber> excluded;

  // Makes every column of the matrix a candidate, and every other row excluded.
  void cover_matrix();
  std::vector<RowNumber> candidate_columns() const;
};

// A node and the candidates still to branch on: the paper's ext. Branch i treats the branches
// before it as excluded, so none has to wait for another.
struct Fork {
  Node node;
  std::vector<RowNumber> branches;

  void make_branch(std::size_t i, Node& child) const;
};

// Narrows a node to the branch that takes `column`. Leaves the clique to the caller.
inline void descend(const Matrix& matrix, std::size_t column, const std::vector<Word>& candidates,
                    const std::vector<RowNumber>& excluded, std::vector<Word>& next_candidates,
                    std::vector<RowNumber>& next_excluded) {
  next_excluded.resize(excluded.size());
  std::size_t kept = 0;
  for (const RowNumber row : excluded) {
    next_excluded[kept] = row;
    kept += has_bit(matrix.row(row), column);
  }
  next_excluded.resize(kept);
  next_candidates.resize(matrix.words);
  for (std::size_t w = 0; w < matrix.words; ++w) {
    next_candidates[w] = candidates[w] & matrix.row(column)[w];
  }
  if (matrix.barred.empty()) return;
  for (const std::size_t partner : Members(matrix.barred_row(column), matrix.words)) {
    if (!has_bit(next_candidates.data(), partner)) continue;
    clear_bit(next_candidates.data(), partner);
    next_excluded.push_back(partner);
  }
}

}  // namespace parmce
