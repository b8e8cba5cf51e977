// The heaviest clique of a sparse graph.
//
// Idea     Greedy cliques set a threshold, and a clique of k vertices lies in the (k - 1)-core,
//          which is often tiny or empty. In that core each vertex is the root of a subproblem, in
//          degeneracy order as in ParMCE. One greedy colouring of the core bounds all the roots, so
//          many are skipped before their matrix is built.
#include <numeric>

#include "base/threads/parallel.hpp"
#include "best/best_search.hpp"
#include "graph/intersect.hpp"
#include "graph/kept_entries.hpp"
#include "graph/ranking/peeling.hpp"
#include "graph/subgraph.hpp"
#include "search/subproblem/root_builder.hpp"

namespace parmce {
namespace {

constexpr std::size_t kGreedyStarts = 8;

// Grows a clique from `start`, always by the candidate with the highest score.
template <class Score>
void take_greedy_clique(const RankedGraph& graph, Vertex start, const Score& score,
                        const VertexWeights& weights, Incumbent& incumbent, const StopFlag& stop) {
  const Adjacency& neighbors = *graph.neighbors;
  Clique clique = {graph.name(start)};
  std::vector<Vertex> candidates(neighbors[start].begin(), neighbors[start].end());
  while (!candidates.empty()) {
    stop.check();
    if (clique.size() + candidates.size() < weights.fewest_members(incumbent.threshold())) return;
    const Vertex next = std::ranges::max(candidates, {}, score);
    clique.push_back(graph.name(next));
    keep_common(candidates, neighbors[next]);
  }
  incumbent.take(clique, weights.sum(clique));
}

void try_highest_degrees(const RankedGraph& graph, const VertexWeights& weights,
                         Incumbent& incumbent, const StopFlag& stop) {
  const auto degree = [&](Vertex v) { return graph.neighbors->degree(v); };
  // Each block of the vertices starts one clique, from its vertex of highest degree.
  const std::size_t block = graph.size() / kGreedyStarts + 1;
  parallel_blocks(graph.size(), block, [&](std::size_t begin, std::size_t end) {
    Vertex start = begin;
    for (Vertex v = begin; v < end; ++v) start = degree(v) > degree(start) ? v : start;
    take_greedy_clique(graph, start, degree, weights, incumbent, stop);
  });
}

// A copy of nearly all of a large graph would cost memory and time, and save neither.
bool is_not_worth_a_copy(const RankedGraph& graph, std::span<const Vertex> kept) {
  constexpr std::size_t kLargeEntries = 1 << 20;
  if (graph.neighbors->targets.size() < kLargeEntries) return false;
  std::size_t entries = 0;
  for (const Vertex v : kept) entries += graph.neighbors->degree(v);
  return 2 * kept.size() > graph.size() && 4 * entries > 3 * graph.neighbors->targets.size();
}

// Drops the vertices that weigh 0, or whose degree is too low for a clique of weight `threshold`.
RankedGraph without_useless_vertices(const RankedGraph& graph, const VertexWeights& weights,
                                     Weight threshold, const StopFlag& stop) {
  const std::size_t members = weights.fewest_members(threshold);
  std::vector<Vertex> kept;
  for (Vertex v = 0; v < graph.size(); ++v) {
    if (graph.neighbors->degree(v) + std::size_t{1} < members) continue;
    if (!weights.has_zeros() || weights[graph.name(v)] != 0) kept.push_back(v);
  }
  if (!weights.has_zeros() && is_not_worth_a_copy(graph, kept)) kept = graph.vertices();
  return subgraph(graph, kept, stop);
}

// A degeneracy order in reverse, from the innermost core outwards, and each vertex's place in it.
struct DegeneracyOrder {
  DegeneracyOrder(const Adjacency& neighbors, const StopFlag& stop)
      : vertices(neighbors.size()), place(peeling_rounds(neighbors, stop)) {
    std::vector<Vertex> ends(std::ranges::max(place) + std::size_t{1});
    for (const Vertex round : place) ++ends[round];
    std::partial_sum(ends.rbegin(), ends.rend(), ends.rbegin());
    for (Vertex v = 0; v < neighbors.size(); ++v) vertices[place[v] = --ends[place[v]]] = v;
  }

  std::vector<Vertex> vertices;
  Buffer<Vertex> place;
};

// Cuts `graph` down to the core that holds every clique which reaches the threshold, and returns
// its order, or nothing if it is empty. Greedy cliques from its innermost vertices may raise the
// threshold, and then it is cut again.
std::optional<DegeneracyOrder> shrink_to_core(RankedGraph& graph, const VertexWeights& weights,
                                              Incumbent& incumbent, const StopFlag& stop) {
  std::optional<DegeneracyOrder> order;
  for (Weight threshold = incumbent.threshold() - 1; threshold != incumbent.threshold();) {
    threshold = incumbent.threshold();
    const std::size_t members = std::max<std::size_t>(weights.fewest_members(threshold), 1);
    const std::vector<Vertex> kept = core(*graph.neighbors, members - 1, stop);
    if (kept.empty()) return std::nullopt;
    if (order && kept.size() == graph.size()) break;
    graph = subgraph(graph, kept, stop);
    const DegeneracyOrder& own = order.emplace(*graph.neighbors, stop);
    if (incumbent.wants_ties) break;
    const auto inwards = [&](Vertex v) { return ~own.place[v]; };
    parallel_tasks(std::min<std::size_t>(kGreedyStarts, graph.size()), [&](std::size_t i) {
      take_greedy_clique(graph, own.vertices[i], inwards, weights, incumbent, stop);
    });
  }
  return order;
}

// A greedy colouring, innermost vertices first. A clique has at most one vertex of each colour. So
// a root's cliques weigh at most the root plus its heaviest higher neighbour of each colour.
class Coloring {
 public:
  Coloring(const RankedGraph& graph, const DegeneracyOrder& order, const VertexWeights& weights,
           const StopFlag& stop)
      : bounds_(graph.size()) {
    struct Color {
      Vertex seen_by = kNoVertex;
      std::int64_t heaviest = 0;
    };
    struct Colored {
      Vertex color;
      std::int64_t weight;
    };
    std::vector<Color> colors;
    Buffer<Colored> colored(graph.size());
    for (std::size_t i = 0; i < order.vertices.size(); ++i) {
      const Vertex v = order.vertices[i];
      stop.check();
      const std::int64_t own = weights.coarse(graph.name(v));
      std::int64_t bound = own;
      for (const Vertex u : graph.higher.of_each(order.vertices, i)) {
        Color& color = colors[colored[u].color];
        const std::int64_t before = color.seen_by == v ? color.heaviest : 0;
        color = {v, std::max(before, colored[u].weight)};
        bound += color.heaviest - before;
      }
      const auto is_free = [v](const Color& color) { return color.seen_by != v; };
      colored[v] = {static_cast<Vertex>(std::ranges::find_if(colors, is_free) - colors.begin()),
                    own};
      if (colored[v].color == colors.size()) colors.emplace_back();
      bounds_[v] = bound;
    }
  }

  // Upper bounds in coarse weights: on the cliques of one root, and on all cliques.
  std::int64_t bound(Vertex root) const { return bounds_[root]; }
  std::int64_t bound() const { return std::ranges::max(bounds_); }

 private:
  Buffer<std::int64_t> bounds_;
};

Node whole_node(const RankedGraph& graph, const DegeneracyOrder& order, const StopFlag& stop) {
  auto matrix = std::make_shared<Matrix>();
  matrix->rows = graph.size();
  matrix->words = words_for(graph.size());
  matrix->bits.assign(matrix->rows * matrix->words, 0);
  for (const Vertex v : order.vertices) {
    stop.check();
    matrix->candidates.push_back(graph.name(v));
    Word* const row = matrix->row(order.place[v]);
    for (const Vertex u : (*graph.neighbors)[v]) set_bit(row, order.place[u]);
  }
  Node node{std::move(matrix), {}, {}, {}};
  node.cover_matrix();
  return node;
}

}  // namespace

void BestSearch::in_graph(const RankedGraph& graph, const VertexWeights& weights,
                          Incumbent& incumbent) {
  if (!incumbent.wants_ties) try_highest_degrees(graph, weights, incumbent, stop_);
  RankedGraph left = without_useless_vertices(graph, weights, incumbent.threshold(), stop_);
  const std::optional<DegeneracyOrder> ordered = shrink_to_core(left, weights, incumbent, stop_);
  if (!ordered) return;
  const DegeneracyOrder& order = *ordered;

  const Vertex* const place = order.place.data();
  const auto is_higher = [place](Vertex v, Vertex u) { return place[u] < place[v]; };
  left.higher = KeptEntries(*left.neighbors, is_higher, stop_).lists();
  const Coloring coloring(left, order, weights, stop_);
  incumbent.tighten_bound(weights.from_coarse(coloring.bound()));
  if (weights.from_coarse(coloring.bound()) < incumbent.threshold()) return;

  if (suits_one_matrix(left, tuning_)) {
    const Node node = whole_node(left, order, stop_);
    if (!incumbent.wants_ties) incumbent.tighten_bound(kernel().upper_bound(node, weights));
    return in_hard_node(node, weights, incumbent, true);
  }
  std::vector<Piece> roots;
  roots.reserve(left.size());
  for (const Vertex v : order.vertices) roots.push_back({v, nullptr});
  const auto is_promising = [&](Vertex root) {
    return weights.from_coarse(coloring.bound(root)) >= incumbent.threshold();
  };
  in_roots(left, roots, is_promising, weights, incumbent);
}

void BestSearch::in_pieces(const RankedGraph& graph, const std::vector<Piece>& pieces,
                           const VertexWeights& weights, Incumbent& incumbent) {
  const std::size_t members = weights.fewest_members(incumbent.threshold());
  const auto is_promising = [&](Vertex root) {
    return graph.higher.degree(root) + std::size_t{1} >= members;
  };
  in_roots(graph, pieces, is_promising, weights, incumbent);
}

void BestSearch::in_roots(const RankedGraph& graph, const std::vector<Piece>& pieces,
                          const RootTest& is_promising, const VertexWeights& weights,
                          Incumbent& incumbent) {
  PerThread<RootBuilder> builders;
  PerThread<NodeWorkspace> workspaces;
  run(pieces.size(), [&](std::size_t i, Task& task) {
    const Vertex root = pieces[i].root;
    if (!is_promising(root)) return;
    if (pieces[i].node != nullptr) return in_node(*pieces[i].node, weights, incumbent, task);
    RootBuilder& builder = builders.of(task.thread(), graph, tuning_, Excluded::kLeftOut);
    NodeWorkspace& workspace = workspaces.of(task.thread());
    const Vertex name = graph.name(root);
    if (builder.build(root, workspace.matrix_to_fill()) == RootBuilder::Outcome::kTooLarge) {
      // The root's neighbourhood does not suit a matrix, so it is searched as a sparse graph.
      const auto lift = [&](auto clique) { return named_clique({&name, 1}, clique, {}); };
      LiftedIncumbent with_root(incumbent, weights[name], lift, false);
      with_root.take({}, 0);
      return undisturbed(
          [&] { in_graph(subgraph(graph, graph.higher[root], stop_), weights, with_root); });
    }
    task.charge(builder.steps());
    workspace.start_node({&name, 1});
    workspace.solve_node(task, [&](const Node& node) { in_node(node, weights, incumbent, task); });
  });
}

}  // namespace parmce
