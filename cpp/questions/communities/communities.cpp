#include "questions/communities/communities.hpp"

#include <stdexcept>

#include "questions/communities/join/by_extension.hpp"
#include "questions/communities/keep/keep_cliques.hpp"
#include "questions/communities/small_k.hpp"

namespace parmce {
namespace {

Communities percolate_cliques(const Run& run, std::size_t k, CommunityProgress& progress) {
  const EdgeTest edges(run.search.whole_graph()->neighbors, run.search.tuning().hubs, run.stop);
  const std::unique_ptr<KeptCliques> kept = keep_cliques(run, edges, progress);
  progress.begin_round(1);  // The indexes, and the knots.
  ByExtension search(edges, kept->groups(), k, run.stop);
  UnionFind sets(kept->groups().size());
  search.anchor_knots(sets, progress);
  return percolate({kept->groups(), sets, run.search.vertex_count(), k, run.search.tuning()},
                   search, progress, run.stop);
}

}  // namespace

Communities find_communities(const Run& run, CommunityProgress& progress) {
  const Search& search = run.search;
  const Query& query = search.query();
  const std::size_t k = query.min_size;
  if (k < 2 || query.max_size != kAnySize || !query.containing.empty() || query.complement ||
      search.method() != Method::kMaximal || !search.is_ranked() || !run.part.is_whole()) {
    throw std::invalid_argument("communities need a whole search with only a least size");
  }
  const RankedGraph& graph = search.graph();
  Scheduler scheduler(search.tuning(), run.stop);
  if (k == 2) return joined_by_edges(graph, search.vertex_count(), scheduler);
  const RankedGraph& searched = graph.in_triangles ? *graph.in_triangles : graph;
  if (k == 3 && searched.higher.targets.size() < UnionFind::kMaxSize) {
    return joined_by_triangles(searched, search.vertex_count(), scheduler);
  }
  return percolate_cliques(run, k, progress);
}

}  // namespace parmce
