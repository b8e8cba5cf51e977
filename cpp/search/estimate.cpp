#include "search/estimate.hpp"

#include <algorithm>
#include <array>

#include "base/parallel.hpp"
#include "base/per_thread.hpp"

namespace parmce {
namespace {

constexpr std::size_t kLeafCandidates = 8;
constexpr std::size_t kPaths = 2;
constexpr double kMaxCost = 1e250;  // Sums of costs must stay finite.
// Building a subproblem costs about this much for each entry of the lists that it scans.
constexpr double kCostPerEntry = 0.1;
constexpr double kCostPerRoot = 4;
constexpr std::size_t kMostMatrixWords = std::size_t{1} << 24;  // 128 MiB.
constexpr std::size_t kFewestSamples = 12;                      // From each class of roots.
constexpr double kMostSamples = 2048;
constexpr double kCostWorthASample = 2e6;  // Some hundred times what one takes.

std::size_t count_common(const Word* row, const std::vector<Word>& set) {
  std::size_t count = 0;
  for (std::size_t w = 0; w < set.size(); ++w) count += portable_popcount(row[w] & set[w]);
  return count;
}

// Uniform in [0, 1), by SplitMix64.
double next_random(Word& state) {
  Word mixed = state += 0x9e3779b97f4a7c15;
  mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9;
  mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111eb;
  return static_cast<double>((mixed ^ mixed >> 31) >> 11) * 0x1p-53;
}

double walk_one_path(Node node, Word& random) {
  const Matrix& matrix = *node.matrix;
  double cost = 1;
  double paths = 1;  // That this one stands for.
  std::vector<std::size_t> sizes;
  std::vector<double> odds;
  for (std::vector<RowNumber> branches; !(branches = settle_and_choose_branches(node)).empty();) {
    cost += paths * static_cast<double>(branches.size());
    // Favouring the larger branches tames the variance: work doubles with about four candidates.
    sizes.clear();
    for (const RowNumber branch : branches) {
      clear_bit(node.candidates.data(), branch);
      sizes.push_back(count_common(matrix.row(branch), node.candidates));
    }
    const std::size_t largest = std::ranges::max(sizes);
    odds.clear();
    double total = 0;
    for (const std::size_t size : sizes) {
      static constexpr std::array kQuarters = {1.0, 0.84, 0.71, 0.59};
      const std::size_t fewer = std::min<std::size_t>(largest - size, 40);
      odds.push_back(kQuarters[fewer % 4] / static_cast<double>(1 << fewer / 4));
      total += odds.back();
    }
    std::size_t chosen = 0;
    for (double left = next_random(random) * total; chosen + 1 < odds.size(); ++chosen) {
      left -= odds[chosen];
      if (left < 0) break;
    }
    paths = std::min(paths * total / odds[chosen], kMaxCost);

    node.excluded.insert(node.excluded.end(), branches.begin(), branches.begin() + chosen);
    for (std::size_t i = chosen; i < branches.size(); ++i) {
      set_bit(node.candidates.data(), branches[i]);
    }
    descend(matrix, branches[chosen], node.candidates, node.excluded, node.candidates,
            node.excluded);
  }
  return cost;
}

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
    for (Class& peers : classes_) {
      const double worth = std::min(peers.mean() * peers.roots / kCostWorthASample, kMostSamples);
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
    costs_[root] = node.matrix ? estimate_cost(node, root) : 1;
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
  const Matrix& matrix = *node.matrix;
  const std::size_t count = count_common(node.candidates.data(), node.candidates);
  if (count <= kLeafCandidates) return {};
  const Word* pivot = nullptr;
  std::size_t best = 0;
  const std::size_t old_size = node.clique.size();
  std::vector<Word> universal(matrix.words);
  for (const std::size_t column : Members(node.candidates)) {
    const std::size_t score = count_common(matrix.row(column), node.candidates);
    if (score + 1 == count) {
      set_bit(universal.data(), column);
      node.clique.push_back(matrix.candidates[column]);
    } else if (pivot == nullptr || score > best) {
      best = score;
      pivot = matrix.row(column);
    }
  }
  const std::size_t taken = node.clique.size() - old_size;
  std::erase_if(node.excluded,
                [&](RowNumber row) { return count_common(matrix.row(row), universal) != taken; });
  for (const RowNumber row : node.excluded) {
    const std::size_t score = count_common(matrix.row(row), node.candidates);
    if (score < best) continue;
    best = score;
    pivot = matrix.row(row);
  }
  for (std::size_t w = 0; w < matrix.words; ++w) node.candidates[w] &= ~universal[w];
  std::vector<RowNumber> branches;
  for (const std::size_t column : Members(node.candidates)) {
    if (!has_bit(pivot, column)) branches.push_back(column);
  }
  return branches;
}

double estimate_cost(const Node& node, Word seed) {
  double cost = 0;
  for (std::size_t path = 0; path < kPaths; ++path) cost += walk_one_path(node, seed) / kPaths;
  return cost;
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

std::vector<double> estimate_root_costs(const RankedGraph& graph, const StopFlag& stop) {
  Census census(graph);
  RootNodes nodes(graph);
  const std::vector<Vertex> sample = census.next_sample();
  for (const Vertex root : sample) {
    stop.check();
    census.walk(root, nodes);
  }
  census.add_up(sample);
  return std::move(census).finish();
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
