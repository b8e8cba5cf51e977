// What the random walks of maximal_tree.cpp and all_tree.cpp share.
#pragma once

#include <span>

#include "search/subproblem/node.hpp"

namespace parmce {

// A node with this many candidates or fewer is not split.
inline constexpr std::size_t kUnplannedCandidates = 8;
inline constexpr double kMaxCost = 1e250;  // Sums of costs must stay finite.

using Score = std::uint32_t;

// Counts the members of `set` in each of the rows. Planning spends most of its time here.
void score_rows(const Matrix& matrix, std::span<const RowNumber> rows, const std::vector<Word>& set,
                std::vector<Score>& scores);

// Draws an index at random, in proportion to `weights`, which add up to `total`.
std::size_t draw(std::span<const double> weights, double total, Word& random);

// The mean of `paths` calls of `walk`, in order.
template <class Walk>
double mean_of_walks(std::size_t paths, const Walk& walk) {
  double cost = 0;
  for (std::size_t path = 0; path < paths; ++path) cost += walk();
  return cost / static_cast<double>(paths);
}

}  // namespace parmce
