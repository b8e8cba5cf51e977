// What the random walks down both trees need.
#pragma once

#include <span>

#include "search/subproblem/node.hpp"

namespace parmce {

inline constexpr std::size_t kUnplannedCandidates = 8;  // A node with so few is not split.
inline constexpr double kMaxCost = 1e250;               // Sums of costs must stay finite.

using Score = std::uint32_t;

// How many members of `set` each of the rows holds. Planning spends most of its time here.
void score_rows(const Matrix& matrix, std::span<const RowNumber> rows, const std::vector<Word>& set,
                std::vector<Score>& scores);

// A place in `odds`, which add up to `total`, at random.
std::size_t draw(std::span<const double> weights, double total, Word& random);

}  // namespace parmce
