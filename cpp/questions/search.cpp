#include "questions/search.hpp"

#include <stdexcept>

#include "base/stopwatch.hpp"
#include "graph/complement.hpp"
#include "graph/ranking/layout.hpp"
#include "graph/ranking/lone_edges.hpp"
#include "graph/ranking/peeling.hpp"
#include "graph/subgraph.hpp"
#include "questions/best/optimum.hpp"

namespace parmce {
namespace {

void check_fit(const Query& query, const SearchHints& hints, Vertex vertex_count) {
  const auto require = [](bool holds, const char* otherwise) {
    if (!holds) throw std::invalid_argument(otherwise);
  };
  for (const Vertex v : query.containing) require(v < vertex_count, "no such vertex");
  require(!query.all_cliques || !query.wants_best(), "the best cliques are maximal");
  require(query.shard.first - 1 < query.shard.second, "no such shard");
  require(query.vertex_weights->are_for(vertex_count), "each vertex needs a weight");
  require(hints.search_order.empty() || hints.search_order.size() == vertex_count,
          "a search order needs a place for each vertex");
}

}  // namespace

Search::Search(std::shared_ptr<const Graph> graph, Query query, SearchHints hints,
               const StopFlag& stop)
    : whole_graph_(std::move(graph)),
      query_(std::move(query)),
      hints_(std::move(hints)),
      is_unbuilt_complement_(query_.complement),
      plan_(graph_, query_.all_cliques ? tree_of_all_cliques(query_.sizes_beyond_containing())
                                       : tree_of_maximal_cliques()) {
  check_fit(query_, hints_, vertex_count());
  hints_.in_parts |= query_.shard.second > 1;
  graph_.neighbors = {whole_graph_, &whole_graph_->neighbors};
  if (!query_.containing.empty()) keep_containing(stop);
  if (query_.complement && hints_.in_parts) check_complement_fits(graph_);  // Before a long search.
  // Without excluded vertices, a core would cost more to find than it saves.
  const std::size_t given_min_size = query_.all_cliques ? 0 : query_.min_size;
  if (query_.wants_best()) settle_optimum(stop);

  const Stopwatch stopwatch;
  method_ = choose_method(query_, hints_, graph_.size(), [&] {
    return (components_ = connected_components(*graph_.neighbors, stop)).size();
  });
  // These two methods build their own subproblems, unless a plan has fixed those.
  const bool needs_none = method_ == Method::kTies || method_ == Method::kCoComponents;
  if (hints_.in_parts || !needs_none) prepare_subproblems(given_min_size, stop);
  rank_seconds_ = stopwatch.seconds();
}

std::unique_ptr<Search> Search::ranked(const StopFlag& stop) const {
  Query query = query_;
  query.algorithm = Algorithm::kParMce;
  query.ranking = Query().ranking;
  return std::make_unique<Search>(whole_graph_, query,
                                  SearchHints{hints_.tuning, true, hints_.optimum}, stop);
}

// Every maximal clique of their common neighbourhood holds them, and is maximal in the whole.
void Search::keep_containing(const StopFlag& stop) {
  const Adjacency& neighbors = whole_graph_->neighbors;
  const std::vector<Vertex>& given = query_.containing;
  const auto is_given = [&](Vertex v) { return std::ranges::binary_search(given, v); };
  const auto fits_the_others = [&](Vertex v) {
    const std::size_t adjacent = std::ranges::count_if(neighbors[v], is_given);
    return adjacent == (query_.complement ? 0 : given.size() - 1);
  };
  std::vector<Vertex> kept;
  if (std::ranges::all_of(given, fits_the_others)) {
    kept = surroundings().joiners(given);
    if (!query_.all_cliques) kept = with_containing(kept);
    selects_containing_ = query_.allows_size(given.size());
  }
  keep_only(kept, stop);
}

Clique Search::with_containing(std::span<const Vertex> clique) const {
  Clique members(clique.begin(), clique.end());
  members.insert(members.end(), query_.containing.begin(), query_.containing.end());
  std::ranges::sort(members);
  members.erase(std::ranges::unique(members).begin(), members.end());
  return members;
}

void Search::settle_optimum(const StopFlag& stop) {
  const Stopwatch stopwatch;
  const Optimum optimum =
      hints_.optimum ? *hints_.optimum : find_optimum(*this, *hints_.best, stop);
  hints_.optimum = optimum;
  certificate_ = hints_.best->standing().clique;
  optimum_seconds_ = stopwatch.seconds();
  if (!optimum.weight) return keep_only({}, stop);
  best_weight_ = *optimum.weight;
  if (weights().are_all_one()) query_.min_size = best_weight_;
}

// Each of these steps decides which part holds a clique.
void Search::prepare_subproblems(std::size_t given_min_size, const StopFlag& stop) {
  if (std::exchange(is_unbuilt_complement_, false)) graph_ = complement_of(graph_, stop);
  if (!hints_.search_order.empty()) follow_search_order(stop);
  if (method_ == Method::kTies && weights().has_zeros()) {
    std::vector<Vertex> kept;
    for (Vertex v = 0; v < graph_.size(); ++v) {
      if (weights()[graph_.name(v)] != 0) kept.push_back(v);
    }
    keep_only(kept, stop);
  } else {
    reduce(given_min_size, stop);
  }
  if (query_.wants_best()) reduce(weights().fewest_members(best_weight_), stop);

  is_ranked_ = query_.algorithm == Algorithm::kParMce || query_.algorithm == Algorithm::kPeco;
  if (is_ranked_ && graph_.size() != 0) rank(stop);
}

void Search::rank(const StopFlag& stop) {
  const Adjacency& neighbors = *graph_.neighbors;
  KeptEntries higher = higher_neighbors(neighbors, query_.ranking, stop);
  // Each shard would find the triangles of the whole graph.
  const bool has_triangles_first =
      query_.shard.second == 1 && lone_share(neighbors, higher) >= tuning().lone_share;
  // A plan knows the roots by their numbers.
  if (!has_triangles_first && !hints_.in_parts &&
      neighbors.targets.size() / 2 >= tuning().laid_out_edges &&
      far_share(neighbors) >= tuning().far_share) {
    lay_out(graph_, std::move(higher), stop);
  } else {
    graph_.higher = std::move(higher).lists();
  }
  graph_.is_local = graph_.size() > tuning().direct_table_vertices &&
                    far_share(graph_.higher) < tuning().far_share;
  if (has_triangles_first) graph_.in_triangles = without_lone_edges(graph_, stop);
}

void Search::follow_search_order(const StopFlag& stop) {
  std::vector<Vertex> vertices = graph_.vertices();
  std::ranges::sort(vertices, {}, [&](Vertex v) { return hints_.search_order[graph_.name(v)]; });
  keep_only(vertices, stop);
}

void Search::keep_only(const std::vector<Vertex>& vertices, const StopFlag& stop) {
  graph_ = subgraph(graph_, vertices, stop);
}

// A vertex outside the (k - 1)-core is in no clique of k members, and can extend none.
void Search::reduce(std::size_t members, const StopFlag& stop) {
  if (members <= 2) return;
  const std::vector<Vertex> kept = core(*graph_.neighbors, members - 1, stop);
  std::size_t kept_entries = 0;
  for (const Vertex v : kept) kept_entries += graph_.neighbors->degree(v);
  // A copy of nearly the whole graph would cost memory and save nothing.
  if (4 * kept_entries <= 3 * graph_.neighbors->targets.size()) keep_only(kept, stop);
}

KernelSettings Search::kernel_settings(Report report, CliqueSink* sink) const {
  const std::size_t min_size = std::max(query_.min_size, weights().fewest_members(best_weight_));
  return {report, sink, min_size, query_.max_size, false, hints_.tuning};
}

Part Search::part(std::string halves) const {
  const bool is_planned = halves.empty() || hints_.in_parts;
  if (!is_planned || halves.find_first_not_of("01") != std::string::npos) {
    throw std::invalid_argument("no such part");
  }
  return {query_.shard.first - 1, query_.shard.second, std::move(halves)};
}

}  // namespace parmce
