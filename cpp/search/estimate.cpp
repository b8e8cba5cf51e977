#include "search/estimate.hpp"

#include <algorithm>
#include <array>

#include "search/root_builder.hpp"

namespace parmce {
namespace {

constexpr std::size_t kLeafCandidates = 8;
constexpr std::size_t kPaths = 2;
constexpr double kMaxCost = 1e250;  // Sums of costs must stay finite.
constexpr std::size_t kSamplesPerClass = 24;
// Costs are in search nodes. Building a subproblem costs about this much for each neighbour.
constexpr double kCostPerNeighbor = 0.5;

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

Node root_node(const RankedGraph& graph, Vertex root, RootBuilder& builder) {
  auto matrix = std::make_shared<Matrix>();
  if (builder.build(root, *matrix) != RootBuilder::Outcome::kMatrix) return {};
  Node node{std::move(matrix), {graph.name(root)}, {}, {}};
  node.cover_matrix();
  return node;
}

std::vector<double> estimate_root_costs(const RankedGraph& graph, const StopFlag& stop) {
  struct Class {
    std::size_t roots = 0;
    std::size_t seen = 0;
    double samples = 0;
    double sum = 0;
  };
  std::vector<Class> classes(size_class(kNoVertex) + 1);
  const auto class_of = [&](Vertex v) -> Class& {
    return classes[size_class(graph.higher.degree(v))];
  };
  for (Vertex v = 0; v < graph.size(); ++v) ++class_of(v).roots;

  std::vector<double> costs(graph.size());
  RootBuilder builder(graph, Tuning());
  for (Vertex v = 0; v < graph.size(); ++v) {
    Class& peers = class_of(v);
    if (peers.seen++ % (peers.roots / kSamplesPerClass + 1) != 0) continue;
    stop.check();
    const Node node = root_node(graph, v, builder);
    costs[v] = node.matrix ? estimate_cost(node, v) : 1;
    peers.sum += costs[v];
    peers.samples += 1;
  }
  for (Vertex v = 0; v < graph.size(); ++v) {
    if (costs[v] == 0) costs[v] = class_of(v).sum / class_of(v).samples;
    costs[v] += kCostPerNeighbor * graph.neighbors->degree(v);
  }
  return costs;
}

}  // namespace parmce
