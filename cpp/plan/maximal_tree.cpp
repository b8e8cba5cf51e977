// The plan's tree for maximal cliques: that of TTT, with a pivot rule of its own (see tree.hpp).
#include <algorithm>
#include <array>

#include "plan/tree.hpp"
#include "plan/walking.hpp"

namespace parmce {
namespace {

// Tomita's pivot rule, with its scratch space.
class PivotRule {
 public:
  // Moves into the clique the candidates that are adjacent to all others, and returns the
  // candidates to branch on. The result is valid until the next call.
  const std::vector<RowNumber>& choose_branches(Node& node) {
    const Matrix& matrix = *node.matrix;
    columns_.clear();
    for (const std::size_t column : Members(node.candidates)) columns_.push_back(column);
    branches_.clear();
    if (columns_.size() <= kUnplannedCandidates) return branches_;

    score_rows(matrix, columns_, node.candidates, scores_);
    const Word* pivot = nullptr;
    Score best = 0;
    Score taken = 0;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (scores_[i] + 1 == columns_.size()) {
        take(columns_[i], node);
        ++taken;
      } else if (pivot == nullptr || scores_[i] > best) {
        best = scores_[i];
        pivot = matrix.row(columns_[i]);
      }
    }
    if (pivot == nullptr) return branches_;

    score_rows(matrix, node.excluded, node.candidates, scores_);
    std::size_t kept = 0;
    for (std::size_t i = 0; i < scores_.size(); ++i) {
      if (scores_[i] + taken >= best && scores_[i] != 0) {
        best = scores_[i] + taken;
        pivot = matrix.row(node.excluded[i]);
      }
      node.excluded[kept] = node.excluded[i];
      kept += scores_[i] != 0;
    }
    node.excluded.resize(kept);
    for (std::size_t w = 0; w < matrix.words; ++w) {
      for (const std::size_t bit : Members(node.candidates[w] & ~pivot[w])) {
        branches_.push_back(w * kWordBits + bit);
      }
    }
    return branches_;
  }

 private:
  static void take(RowNumber column, Node& node) {
    const Matrix& matrix = *node.matrix;
    node.clique.push_back(matrix.candidates[column]);
    clear_bit(node.candidates.data(), column);
    std::erase_if(node.excluded, [&](RowNumber row) { return !has_bit(matrix.row(row), column); });
  }

  std::vector<RowNumber> columns_;
  std::vector<Score> scores_;
  std::vector<RowNumber> branches_;
};

// Sets `weights` in proportion to the branches' likely work, which doubles with about every four
// candidates, and returns their sum. Removes the branches from `candidates`.
double weigh_branches(const Matrix& matrix, std::span<const RowNumber> branches,
                      std::vector<Word>& candidates, std::vector<double>& weights) {
  static constexpr std::array kQuarters = {1.0, 0.84, 0.71, 0.59};
  constexpr Score kMostFewer = 60;
  weights.clear();
  for (const RowNumber branch : branches) {
    clear_bit(candidates.data(), branch);
    Score size = 0;
    for (std::size_t w = 0; w < matrix.words; ++w) {
      size += portable_popcount(matrix.row(branch)[w] & candidates[w]);
    }
    weights.push_back(size);
  }
  const double largest = std::ranges::max(weights);
  double total = 0;
  for (double& weight : weights) {
    const Score fewer = std::min(static_cast<Score>(largest - weight), kMostFewer);
    weight = kQuarters[fewer % 4] / static_cast<double>(1 << fewer / 4);
    total += weight;
  }
  return total;
}

class Walker {
 public:
  explicit Walker(Word seed) : random_(seed) {}

  // The cost of the whole tree, if all of it were like one random path.
  double walk(const Node& start) {
    node_ = start;
    double cost = 1;
    double scale = 1;  // The inverse of the probability of the path so far.
    while (true) {
      const std::vector<RowNumber>& branches = pivot_rule_.choose_branches(node_);
      if (branches.empty()) return cost;
      cost += scale * static_cast<double>(branches.size());
      const double total = weigh_branches(*node_.matrix, branches, node_.candidates, weights_);
      // Importance sampling: favouring the larger branches reduces the variance.
      const std::size_t chosen = draw(weights_, total, random_);
      scale = std::min(scale * total / weights_[chosen], kMaxCost);

      node_.excluded.insert(node_.excluded.end(), branches.begin(), branches.begin() + chosen);
      for (std::size_t i = chosen; i < branches.size(); ++i) {
        set_bit(node_.candidates.data(), branches[i]);
      }
      descend(*node_.matrix, branches[chosen], node_.candidates, node_.excluded, node_.candidates,
              node_.excluded);
    }
  }

 private:
  Word random_;
  Node node_;
  PivotRule pivot_rule_;
  std::vector<double> weights_;
};

class MaximalTree final : public Tree {
 public:
  void split(Node node, const Visit& visit) const override {
    Fork fork{std::move(node), {}};
    fork.branches = PivotRule().choose_branches(fork.node);
    if (fork.branches.empty()) return;
    std::vector<Word> candidates = fork.node.candidates;
    std::vector<double> weights;
    const double total = weigh_branches(*fork.node.matrix, fork.branches, candidates, weights);
    for (std::size_t i = 0; i < weights.size(); ++i) {
      Node branch;
      fork.make_branch(i, branch);
      visit(std::move(branch), weights[i] / total);
    }
  }

  double estimate_cost(const Node& node, std::size_t paths, Word seed) const override {
    Walker walker(seed);
    return mean_of_walks(paths, [&] { return walker.walk(node); });
  }
};

}  // namespace

std::unique_ptr<Tree> tree_of_maximal_cliques() { return std::make_unique<MaximalTree>(); }

}  // namespace parmce
