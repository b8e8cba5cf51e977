#include "best/local_search.hpp"

#include <limits>

namespace parmce {
namespace {

constexpr std::int64_t kNever = std::numeric_limits<std::int64_t>::max();
constexpr std::int64_t kWorkPerStep = 8;
constexpr std::int64_t kShortestTabu = 5;
constexpr std::int64_t kTabuSpread = 10;
// A walk is the moves between two restarts. Planted cliques are found by many short walks, and
// others by long ones, so the lengths vary as 1, 2, 1, 4, 1, 2, 1, 8, ...
constexpr std::int64_t kShortestWalk = 32;
constexpr std::int64_t kWalkLengths = 8;

}  // namespace

LocalSearch::LocalSearch(const Node& node, const VertexWeights& weights)
    : node_(node),
      weights_(weights),
      members_(node.matrix->words),
      column_weights_(node.matrix->candidates.size()),
      tabu_until_(column_weights_.size()),
      random_(column_weights_.size()) {
  for (const std::size_t column : Members(node.candidates)) {
    columns_.push_back(column);
    column_weights_[column] = weights.coarse(node.matrix->candidates[column]);
  }
  gain_ = column_weights_;
}

void LocalSearch::advance(std::int64_t steps, Incumbent& incumbent) {
  std::vector<Word> best;
  for (work_ = 0; work_ <= steps * kWorkPerStep && !columns_.empty(); ++move_) {
    if (move_ >= next_restart_) {
      restart();
    } else {
      insert(choose());
    }
    if (weight_ <= best_weight_) continue;
    best_weight_ = weight_;
    best = members_;
  }
  if (best.empty()) return;
  Clique clique = node_.clique;
  for (const std::size_t column : Members(best)) clique.push_back(node_.matrix->candidates[column]);
  incumbent.take(clique, weights_.sum(clique));
}

void LocalSearch::restart() {
  std::int64_t size = 0;
  for (const std::size_t column : Members(members_)) {
    flip(column);
    ++size;
  }
  for (const RowNumber column : columns_) tabu_until_[column] = 0;
  const int length = std::countr_zero(static_cast<Word>(++restarts_)) % kWalkLengths;
  next_restart_ = move_ + ((kShortestWalk + 2 * size) << length);
  insert(columns_[random_() % columns_.size()]);
}

// Returns the column of greatest gain that is neither tabu nor a member, or a random column if
// there is none.
std::size_t LocalSearch::choose() {
  const std::size_t count = columns_.size();
  const std::size_t first = random_() % count;  // Breaks ties.
  std::size_t best = columns_[first];
  std::int64_t most = -kNever;
  for (const auto part : {std::span(columns_).subspan(first), std::span(columns_).first(first)}) {
    for (const RowNumber column : part) {
      if (gain_[column] <= most || tabu_until_[column] > move_) continue;
      most = gain_[best = column];
    }
  }
  work_ += kWorkPerStep + count;
  return best;
}

void LocalSearch::insert(std::size_t column) {
  if (has_bit(members_.data(), column)) return;
  const Word* const row = node_.matrix->row(column);
  for (std::size_t w = 0; w < members_.size(); ++w) {
    for (const std::size_t bit : Members(members_[w] & ~row[w])) flip(w * kWordBits + bit);
  }
  flip(column);
}

void LocalSearch::flip(std::size_t column) {
  const bool leaves = has_bit(members_.data(), column);
  members_[column / kWordBits] ^= bit_of(column);
  const std::int64_t change = leaves ? -column_weights_[column] : column_weights_[column];
  weight_ += change;
  const Word* const row = node_.matrix->row(column);
  for (std::size_t w = 0; w < members_.size(); ++w) {
    for (Word rest = node_.candidates[w] & ~row[w]; rest != 0; rest &= rest - 1) {
      gain_[w * kWordBits + std::countr_zero(rest)] -= change;
      work_ += 2;
    }
  }
  const auto extra = static_cast<std::int64_t>(random_() % kTabuSpread);
  tabu_until_[column] = leaves ? move_ + kShortestTabu + extra : kNever;
}

}  // namespace parmce
