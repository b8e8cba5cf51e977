#include "plan/cost_model.hpp"

#include <algorithm>
#include <array>

#include "base/parallel.hpp"
#include "base/per_thread.hpp"

namespace parmce {
namespace {

constexpr std::size_t kLeafCandidates = 8;
constexpr std::size_t kPathsPerRoot = 2;
constexpr double kMaxCost = 1e250;  // Sums of costs must stay finite.
// Building a subproblem costs about this much for each entry of the lists that it scans.
constexpr double kCostPerEntry = 0.1;
constexpr double kCostPerRoot = 4;
constexpr std::size_t kMostMatrixWords = std::size_t{1} << 24;  // 128 MiB.
constexpr std::size_t kFewestSamples = 4;                       // From each class of roots.
constexpr double kSamplesByCost = 256;  // More, shared among the classes by their cost.
constexpr double kMostSamples = 2048;
constexpr double kCostWorthASample = 2e6;  // Some hundred times what one takes.

using Score = std::uint32_t;

template <int (*kPopcount)(Word)>
[[gnu::always_inline]] inline void score_rows_with(const Matrix& matrix,
                                                   std::span<const RowNumber> rows, const Word* set,
                                                   Score* scores) {
  const std::size_t words = matrix.words;
  for (const RowNumber row : rows) {
    Score score = 0;
    for (std::size_t w = 0; w < words; ++w) score += kPopcount(matrix.row(row)[w] & set[w]);
    *scores++ = score;
  }
}

#if defined(__x86_64__) && !defined(__POPCNT__)
[[gnu::always_inline]] inline int native_popcount(Word word) { return __builtin_popcountll(word); }

[[gnu::target("popcnt")]] void score_rows_natively(const Matrix& matrix,
                                                   std::span<const RowNumber> rows, const Word* set,
                                                   Score* scores) {
  score_rows_with<native_popcount>(matrix, rows, set, scores);
}
#endif

// How many members of `set` each of the rows holds. Planning spends most of its time here.
void score_rows(const Matrix& matrix, std::span<const RowNumber> rows, const std::vector<Word>& set,
                std::vector<Score>& scores) {
  scores.resize(rows.size());
#if defined(__x86_64__) && !defined(__POPCNT__)
  if (__builtin_cpu_supports("popcnt")) {
    return score_rows_natively(matrix, rows, set.data(), scores.data());
  }
#endif
  score_rows_with<portable_popcount>(matrix, rows, set.data(), scores.data());
}

// Tomita's rule, with its scratch space.
class Pivoter {
 public:
  // See `settle_and_choose_branches`. The result is good until the next call.
  const std::vector<RowNumber>& choose_branches(Node& node) {
    const Matrix& matrix = *node.matrix;
    columns_.clear();
    for (const std::size_t column : Members(node.candidates)) columns_.push_back(column);
    branches_.clear();
    if (columns_.size() <= kLeafCandidates) return branches_;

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

// Uniform in [0, 1), by SplitMix64.
double next_random(Word& state) {
  Word mixed = state += 0x9e3779b97f4a7c15;
  mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9;
  mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111eb;
  return static_cast<double>((mixed ^ mixed >> 31) >> 11) * 0x1p-53;
}

// Sets `odds` to the branches' likely shares of the work, up to a factor, and returns their sum.
// Work doubles with about four candidates. Takes the branches out of `candidates`.
double weigh(const Matrix& matrix, std::span<const RowNumber> branches,
             std::vector<Word>& candidates, std::vector<double>& odds) {
  static constexpr std::array kQuarters = {1.0, 0.84, 0.71, 0.59};
  constexpr Score kMostFewer = 60;
  odds.clear();
  for (const RowNumber branch : branches) {
    clear_bit(candidates.data(), branch);
    Score size = 0;
    for (std::size_t w = 0; w < matrix.words; ++w) {
      size += portable_popcount(matrix.row(branch)[w] & candidates[w]);
    }
    odds.push_back(size);
  }
  const double largest = std::ranges::max(odds);
  double total = 0;
  for (double& odd : odds) {
    const Score fewer = std::min(static_cast<Score>(largest - odd), kMostFewer);
    odd = kQuarters[fewer % 4] / static_cast<double>(1 << fewer / 4);
    total += odd;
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
    double paths = 1;  // That this one stands for.
    while (true) {
      const std::vector<RowNumber>& branches = pivoter_.choose_branches(node_);
      if (branches.empty()) return cost;
      cost += paths * static_cast<double>(branches.size());
      const double total = weigh(*node_.matrix, branches, node_.candidates, odds_);
      // Favouring the larger branches tames the variance.
      std::size_t chosen = 0;
      for (double left = next_random(random_) * total; chosen + 1 < odds_.size(); ++chosen) {
        left -= odds_[chosen];
        if (left < 0) break;
      }
      paths = std::min(paths * total / odds_[chosen], kMaxCost);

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
  Pivoter pivoter_;
  std::vector<double> odds_;
};

// Eight classes for each doubling of the candidates.
std::size_t size_class(std::size_t candidates) {
  const int dropped_bits = std::max(static_cast<int>(std::bit_width(candidates)) - 4, 0);
  return 8 * dropped_bits + (candidates >> dropped_bits);
}

// The roots, in classes by their number of candidates, and the cost of those that were walked.
class Census {
 public:
  explicit Census(const RankedGraph& graph) : graph_(graph), costs_(graph.size()) {
    for (Vertex v = 0; v < graph.size(); ++v) ++class_of(v).roots;
  }

  // Evenly spaced roots of each class, without those that have been walked already.
  std::vector<Vertex> next_sample() {
    double total = 1;
    for (const Class& peers : classes_) total += peers.mean() * peers.roots;
    const double cost_per_sample = std::min(total / kSamplesByCost, kCostWorthASample);
    for (Class& peers : classes_) {
      const double worth = std::min(peers.mean() * peers.roots / cost_per_sample, kMostSamples);
      const std::size_t wanted = std::max(static_cast<std::size_t>(worth), kFewestSamples);
      // A power of two, so that a larger sample holds the smaller one.
      peers.stride = std::bit_ceil(peers.roots / wanted + 1);
      peers.seen = 0;
    }
    std::vector<Vertex> sample;
    for (Vertex v = 0; v < graph_.size(); ++v) {
      Class& peers = class_of(v);
      if ((peers.seen++ & (peers.stride - 1)) == 0 && costs_[v] == 0) sample.push_back(v);
    }
    return sample;
  }

  // Threads may walk different roots at once.
  void walk(Vertex root, RootNodes& nodes) {
    const Node node = nodes.build(root);
    costs_[root] = node.matrix ? estimate_cost(node, kPathsPerRoot, root) : 1;
  }

  void add_up(const std::vector<Vertex>& sample) {
    for (const Vertex v : sample) {
      class_of(v).sum += costs_[v];
      ++class_of(v).samples;
    }
  }

  std::vector<double> finish() && {
    for (Vertex v = 0; v < graph_.size(); ++v) {
      if (costs_[v] == 0) costs_[v] = class_of(v).mean();
      // The neighbours' lists are taken to be as long as the root's own.
      const double entries = graph_.neighbors->degree(v) * (graph_.higher.degree(v) + 1.0);
      costs_[v] += kCostPerRoot + kCostPerEntry * entries;
    }
    return std::move(costs_);
  }

 private:
  struct Class {
    Vertex roots = 0;
    Vertex samples = 0;
    double sum = 0;
    std::size_t seen = 0;
    std::size_t stride = 1;

    double mean() const { return samples == 0 ? 0 : sum / samples; }
  };

  Class& class_of(Vertex v) { return classes_[size_class(graph_.higher.degree(v))]; }

  const RankedGraph& graph_;
  std::vector<double> costs_;
  std::vector<Class> classes_ = std::vector<Class>(size_class(kNoVertex) + 1);
};

}  // namespace

std::vector<RowNumber> settle_and_choose_branches(Node& node) {
  return Pivoter().choose_branches(node);
}

std::vector<double> guess_shares(const Fork& fork) {
  std::vector<Word> candidates = fork.node.candidates;
  std::vector<double> shares;
  const double total = weigh(*fork.node.matrix, fork.branches, candidates, shares);
  for (double& share : shares) share /= total;
  return shares;
}

double estimate_cost(const Node& node, std::size_t paths, Word seed) {
  Walker walker(seed);
  double cost = 0;
  for (std::size_t path = 0; path < paths; ++path) cost += walker.walk(node);
  return cost / static_cast<double>(paths);
}

Node RootNodes::build(Vertex root) {
  const auto candidates = graph_.higher[root];
  const std::size_t columns = candidates.size();
  const std::size_t words = words_for(columns);
  if (columns <= kLeafCandidates || columns * words > kMostMatrixWords) return {};
  static_assert(kMostMatrixWords * kWordBits < std::size_t{0xffff} * 0xffff, "columns are 16-bit");

  auto matrix = std::make_shared<Matrix>();
  matrix->words = words;
  matrix->rows = columns;
  matrix->bits.assign(columns * words, 0);
  for (std::size_t i = 0; i < columns; ++i) {
    column_[candidates[i]] = i + 1;
    matrix->candidates.push_back(graph_.name(candidates[i]));
  }
  std::vector<Word> row(words + 1);  // The last word takes the bits of all other vertices.
  const auto scan = [&](Vertex v) {
    std::ranges::fill(row, 0);
    for (const Vertex u : graph_.higher[v]) {
      set_bit(row.data(), std::min(column_[u] - std::size_t{1}, words * kWordBits));
    }
    return std::span(row).first(words);
  };
  for (std::size_t i = 0; i < columns; ++i) {
    for (const std::size_t j : Members(scan(candidates[i]).data(), words)) {
      set_bit(matrix->row(i), j);
      set_bit(matrix->row(j), i);
    }
  }
  for (const Vertex v : (*graph_.neighbors)[root]) {
    if (column_[v] != 0 || matrix->bits.size() > kMostMatrixWords) continue;
    const auto excluded = scan(v);
    if (std::ranges::max(excluded) == 0) continue;
    matrix->bits.insert(matrix->bits.end(), excluded.begin(), excluded.end());
    ++matrix->rows;
  }
  for (const Vertex v : candidates) column_[v] = 0;
  if (matrix->bits.size() > kMostMatrixWords) return {};

  Node node{std::move(matrix), {graph_.name(root)}, {}, {}};
  node.cover_matrix();
  return node;
}

std::vector<double> survey_root_costs(const RankedGraph& graph, const StopFlag& stop) {
  Census census(graph);
  PerThread<RootNodes> nodes;
  for (int round = 0; round < 2; ++round) {  // The first shows where more samples pay.
    const std::vector<Vertex> sample = census.next_sample();
    parallel_tasks(sample.size(), [&](std::size_t i) {
      stop.check();
      census.walk(sample[i], nodes.local(graph));
    });
    census.add_up(sample);
  }
  return std::move(census).finish();
}

}  // namespace parmce
