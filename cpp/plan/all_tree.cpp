// The plan's tree for all cliques, which pivots as search/kernel/all.inc does. A node has a branch
// for each non-neighbour of the pivot, and a last branch for the cliques that have none of those.
#include <algorithm>

#include "plan/tree.hpp"
#include "plan/walking.hpp"

namespace parmce {
namespace {

// A node with its pivot and its branches.
class AllFork {
 public:
  AllFork(Node node, SizeBounds sizes)
      : node_(std::move(node)), sizes_(sizes), columns_(node_.candidate_columns()) {
    std::vector<Score> scores;
    score_rows(*node_.matrix, columns_, node_.candidates, scores);
    Score best = 0;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (scores[i] + 1 == columns_.size()) {
        ++universal_;
      } else if (scores[i] >= best) {
        best = scores[i];
        pivot_ = columns_[i];
      }
    }
  }

  double own_cost() const { return 1 + static_cast<double>(columns_.size()) / 8; }
  bool is_too_small_to_split() const { return is_settled(1, columns_.size()); }
  bool is_counted_at_once() const { return is_settled(2, columns_.size() - universal_); }

  // Sets `weights` in proportion to the branches' likely work, and returns their sum. If the
  // candidates form a clique there is no pivot. Counting that is trivial but listing it is not, so
  // every candidate is then a branch.
  double choose_branches(std::vector<double>& weights) {
    constexpr double kLeastShare = 0x1p-15;
    const Matrix& matrix = *node_.matrix;
    const bool is_clique = universal_ == columns_.size();
    std::vector<Word> left = node_.candidates;
    std::vector<Score> score;
    weights.clear();
    for (const RowNumber& column : columns_) {
      if (!is_clique && (column == pivot_ || has_bit(matrix.row(pivot_), column))) continue;
      branches_.push_back(column);
      clear_bit(left.data(), column);
      score_rows(matrix, {&column, 1}, left, score);
      weights.push_back(is_clique ? 1 : guess_cost(score[0] - universal_, room() - 1));
    }
    weights.push_back(
        is_clique ? 1 : guess_cost(columns_.size() - universal_ - weights.size() - 1, room()));
    const double least = kLeastShare * std::ranges::max(weights);
    double total = 0;
    for (double& weight : weights) total += weight = std::max(weight, least);
    return total;
  }

  Node branch(std::size_t i) const {
    Node child{node_.matrix, node_.clique, node_.candidates, {}};
    for (std::size_t earlier = 0; earlier < i; ++earlier) {
      clear_bit(child.candidates.data(), branches_[earlier]);
    }
    if (i == branches_.size()) return child;
    const Word* row = node_.matrix->row(branches_[i]);
    for (Word& word : child.candidates) word &= *row++;
    child.clique.push_back(node_.matrix->candidates[branches_[i]]);
    return child;
  }

 private:
  // Work doubles with about every four candidates, as long as the maximum size leaves `room` to
  // take them.
  static double guess_cost(std::size_t candidates, std::size_t room) {
    double cost = 1;
    double term = 1;
    for (std::size_t taken = 0; 4 * taken < candidates && taken + 2 < room; ++taken) {
      const double factor = static_cast<double>(candidates - 4 * taken) / (4.0 * (taken + 1));
      term = std::min(term * factor, kMaxCost);
      cost += term;
    }
    return cost;
  }

  // How many more vertices the maximum size allows.
  std::size_t room() const { return sizes_.max - std::min(sizes_.max, node_.clique.size()); }
  bool is_settled(std::size_t most_room, std::size_t candidates) const {
    return room() <= most_room || candidates <= kUnplannedCandidates ||
           node_.clique.size() + columns_.size() < sizes_.min;
  }

  Node node_;
  SizeBounds sizes_;
  std::vector<RowNumber> columns_;
  std::size_t universal_ = 0;
  RowNumber pivot_ = 0;
  std::vector<RowNumber> branches_;
};

class AllTree final : public Tree {
 public:
  explicit AllTree(SizeBounds sizes) : sizes_(sizes) {}

  void split(Node node, const Visit& visit) const override {
    AllFork fork(std::move(node), sizes_);
    if (fork.is_too_small_to_split()) return;
    std::vector<double> weights;
    const double total = fork.choose_branches(weights);
    for (std::size_t i = 0; i < weights.size(); ++i) visit(fork.branch(i), weights[i] / total);
  }

  double estimate_cost(const Node& node, std::size_t paths, Word seed) const override {
    return mean_of_walks(paths, [&] { return walk(node, seed); });
  }

 private:
  double walk(Node node, Word& random) const {
    double cost = 0;
    double scale = 1;  // The inverse of the probability of the path so far.
    std::vector<double> weights;
    while (true) {
      AllFork fork(std::move(node), sizes_);
      cost += scale * fork.own_cost();
      if (fork.is_counted_at_once()) return cost;
      const double total = fork.choose_branches(weights);
      const std::size_t chosen = draw(weights, total, random);
      scale = std::min(scale * (total / weights[chosen]), kMaxCost);
      node = fork.branch(chosen);
    }
  }

  SizeBounds sizes_;
};

}  // namespace

std::unique_ptr<Tree> tree_of_all_cliques(SizeBounds sizes) {
  return std::make_unique<AllTree>(sizes);
}

}  // namespace parmce
