#include "plan/cost_model.hpp"

#include <algorithm>

#include "base/threads/parallel.hpp"
#include "base/threads/per_thread.hpp"
#include "plan/walking.hpp"

namespace parmce {
namespace {

constexpr std::size_t kPathsPerRoot = 2;
// Building a subproblem costs about this much for each entry of the lists that it scans.
constexpr double kCostPerEntry = 0.1;
constexpr double kCostPerRoot = 4;
constexpr std::size_t kMostMatrixWords = std::size_t{1} << 24;  // 128 MiB.
constexpr std::size_t kFewestSamples = 4;                       // From each size class.
constexpr double kSamplesByCost = 256;  // Shared among the size classes by their cost.
constexpr double kMostSamples = 2048;
constexpr double kCostWorthASample = 2e6;  // About 100 times the cost of taking one.

// Eight size classes for each doubling of the candidates.
std::size_t size_class(std::size_t candidates) {
  const int dropped_bits = std::max(static_cast<int>(std::bit_width(candidates)) - 4, 0);
  return 8 * dropped_bits + (candidates >> dropped_bits);
}

// The roots, in size classes by their number of candidates, and the costs of those sampled so far.
class CostSurvey {
 public:
  explicit CostSurvey(const RankedGraph& graph) : graph_(graph), costs_(graph.size()) {
    for (Vertex v = 0; v < graph.size(); ++v) ++class_of(v).roots;
  }

  // Evenly spaced roots of each size class, except those that have been walked already.
  std::vector<Vertex> next_sample() {
    double total = 1;
    for (const SizeClass& each : classes_) total += each.mean() * each.roots;
    const double cost_per_sample = std::min(total / kSamplesByCost, kCostWorthASample);
    for (SizeClass& each : classes_) {
      const double worth = std::min(each.mean() * each.roots / cost_per_sample, kMostSamples);
      const std::size_t wanted = std::max(static_cast<std::size_t>(worth), kFewestSamples);
      // A power of two, so that a larger sample holds the smaller one.
      each.stride = std::bit_ceil(each.roots / wanted + 1);
      each.seen = 0;
    }
    std::vector<Vertex> sample;
    for (Vertex v = 0; v < graph_.size(); ++v) {
      SizeClass& own = class_of(v);
      if ((own.seen++ & (own.stride - 1)) == 0 && costs_[v] == 0) sample.push_back(v);
    }
    return sample;
  }

  // Threads may walk different roots at once.
  void walk(Vertex root, RootNodes& nodes, const Tree& tree) {
    const Node node = nodes.build(root);
    costs_[root] = node.matrix ? tree.estimate_cost(node, kPathsPerRoot, root) : 1;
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
  struct SizeClass {
    Vertex roots = 0;
    Vertex samples = 0;
    double sum = 0;
    std::size_t seen = 0;
    std::size_t stride = 1;

    double mean() const { return samples == 0 ? 0 : sum / samples; }
  };

  SizeClass& class_of(Vertex v) { return classes_[size_class(graph_.higher.degree(v))]; }

  const RankedGraph& graph_;
  std::vector<double> costs_;
  std::vector<SizeClass> classes_ = std::vector<SizeClass>(size_class(kNoVertex) + 1);
};

}  // namespace

Node RootNodes::build(Vertex root) {
  const auto candidates = graph_.higher[root];
  const std::size_t columns = candidates.size();
  const std::size_t words = words_for(columns);
  if (columns <= kUnplannedCandidates || columns * words > kMostMatrixWords) return {};
  static_assert(kMostMatrixWords * kWordBits < std::size_t{0xffff} * 0xffff, "columns are 16-bit");

  auto matrix = std::make_shared<Matrix>();
  matrix->words = words;
  matrix->rows = columns;
  matrix->bits.assign(columns * words, 0);
  for (std::size_t i = 0; i < columns; ++i) {
    column_[candidates[i]] = i + 1;
    matrix->candidates.push_back(graph_.name(candidates[i]));
  }
  // The extra word takes the bits of non-candidates, which saves a branch.
  std::vector<Word> row(words + 1);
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

std::vector<double> survey_root_costs(const RankedGraph& graph, const Tree& tree,
                                      const StopFlag& stop) {
  CostSurvey survey(graph);
  PerThread<RootNodes> nodes;
  for (int round = 0; round < 2; ++round) {  // The first round shows where more samples pay.
    const std::vector<Vertex> sample = survey.next_sample();
    parallel_tasks(sample.size(), [&](std::size_t i) {
      stop.check();
      survey.walk(sample[i], nodes.local(graph), tree);
    });
    survey.add_up(sample);
  }
  return std::move(survey).finish();
}

}  // namespace parmce
