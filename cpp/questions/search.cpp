#include "questions/search.hpp"

#include <numeric>
#include <stdexcept>

#include "base/stopwatch.hpp"
#include "graph/lone_edges.hpp"
#include "graph/peeling.hpp"
#include "graph/subgraph.hpp"
#include "questions/run.hpp"
#include "search/par_ttt.hpp"

namespace parmce {
namespace {

void check_fit(const Query& query, const SearchHints& hints, Vertex vertex_count) {
  const auto require = [](bool holds, const char* otherwise) {
    if (!holds) throw std::invalid_argument(otherwise);
  };
  for (const Vertex v : query.containing) require(v < vertex_count, "no such vertex");
  require(query.shard.first - 1 < query.shard.second, "no such shard");
  require(hints.search_order.empty() || hints.search_order.size() == vertex_count,
          "a search order needs a place for each vertex");
}

}  // namespace

Search::Search(const std::shared_ptr<const Graph>& graph, Query query, SearchHints hints,
               const StopFlag& stop)
    : query_(std::move(query)), hints_(std::move(hints)), vertex_count_(graph->vertex_count()) {
  check_fit(query_, hints_, vertex_count_);
  graph_.neighbors = {graph, &graph->neighbors};
  // Every maximal clique of their common neighbourhood holds them, and is maximal in the whole.
  if (!query_.containing.empty()) {
    keep_only(closed_neighborhood(graph->neighbors, query_.containing), stop);
  }
  if (!hints_.search_order.empty()) follow_search_order(stop);
  reduce_and_rank(stop);
  if (query_.largest) {
    const Stopwatch stopwatch;
    if (!hints_.largest_size) hints_.largest_size = find_largest_size(stop);
    if (*hints_.largest_size == 0) keep_only({}, stop);
    query_.min_size = std::max(query_.min_size, *hints_.largest_size);
    largest_seconds_ = stopwatch.seconds();
    reduce_and_rank(stop);
  }
}

bool Search::is_ranked() const {
  return query_.algorithm == Algorithm::kParMce || query_.algorithm == Algorithm::kPeco;
}

void Search::follow_search_order(const StopFlag& stop) {
  std::vector<Vertex> vertices(graph_.size());
  std::iota(vertices.begin(), vertices.end(), 0);
  std::ranges::sort(vertices, {}, [&](Vertex v) { return hints_.search_order[graph_.name(v)]; });
  keep_only(vertices, stop);
}

void Search::keep_only(const std::vector<Vertex>& vertices, const StopFlag& stop) {
  RankedGraph smaller;
  graph_.higher = {};
  graph_.in_triangles.reset();
  smaller.neighbors =
      std::make_shared<Adjacency>(induced_subgraph(*graph_.neighbors, vertices, stop));
  for (const Vertex v : vertices) smaller.names.push_back(graph_.name(v));
  graph_ = std::move(smaller);
}

// A vertex outside the (k - 1)-core is in no clique of k members, and can extend none.
void Search::reduce_and_rank(const StopFlag& stop) {
  const Stopwatch stopwatch;
  if (query_.min_size > 2) {
    const std::vector<Vertex> kept = core(*graph_.neighbors, query_.min_size - 1, stop);
    std::size_t kept_entries = 0;
    for (const Vertex v : kept) kept_entries += graph_.neighbors->degree(v);
    // A copy of nearly the whole graph would cost memory and save nothing.
    if (4 * kept_entries <= 3 * graph_.neighbors->targets.size()) keep_only(kept, stop);
  }
  if (is_ranked() && graph_.higher.size() != graph_.size()) {
    graph_.higher = higher_neighbors(*graph_.neighbors, query_.ranking, stop);
    // Each shard would find the triangles of the whole graph.
    if (query_.shard.second == 1 && lone_share(graph_) >= tuning().lone_share) {
      graph_.in_triangles = without_lone_edges(graph_, stop);
    }
  }
  rank_seconds_ += stopwatch.seconds();
}

// Branch and bound: each clique found raises the size that all threads look for.
std::size_t Search::find_largest_size(const StopFlag& stop) const {
  ParTtt solver(kernel_settings(Report::kLargest));
  Run{*this, Part(), nullptr, stop}.solve(solver);
  return solver.min_size() == query_.min_size ? 0 : solver.min_size() - 1;
}

KernelSettings Search::kernel_settings(Report report, CliqueSink* sink) const {
  return {report, sink, query_.min_size, query_.max_size, false, hints_.tuning};
}

Part Search::part(std::string halves) const {
  if (halves.find_first_not_of("01") != std::string::npos)
    throw std::invalid_argument("no such part");
  return {query_.shard.first - 1, query_.shard.second, std::move(halves)};
}

}  // namespace parmce
