#include "questions/communities/communities.hpp"

#include <stdexcept>

#include "base/machine.hpp"
#include "questions/communities/by_extension.hpp"
#include "questions/communities/kept_cliques.hpp"
#include "questions/communities/small_k.hpp"
#include "questions/list.hpp"

namespace parmce {
namespace {

// Three quarters of what the graph, its ranking and the tables of its vertices leave.
std::uint64_t spare_bytes(const Search& search) {
  constexpr std::uint64_t kBytesPerEntry = 12;
  constexpr std::uint64_t kBytesPerVertex = 64;
  const Adjacency& neighbors = search.whole_graph()->neighbors;
  const std::uint64_t limit = memory_limit();
  const std::uint64_t used =
      kBytesPerEntry * neighbors.targets.size() + kBytesPerVertex * neighbors.size();
  const std::uint64_t left = limit - std::min(used, limit - limit / 8);
  return std::min(left, free_address_space().value_or(left)) / 4 * 3;
}

// If the cliques prove many, the search only measures them, and is repeated if they fit.
std::unique_ptr<KeptCliques> keep_cliques(const Run& run, std::size_t k,
                                          CommunityProgress& progress) {
  const Tuning& tuning = run.search.tuning();
  const std::uint64_t spare = std::min<std::uint64_t>(spare_bytes(run.search), tuning.kept_bytes);
  const auto keep_up_to = [&](std::uint64_t bytes) {
    auto kept = std::make_unique<KeptCliques>(k, Allowance{bytes, spare}, progress);
    send_cliques(run, *kept);
    kept->finish();
    return kept;
  };
  if (auto kept = keep_up_to(std::min<std::uint64_t>(spare, tuning.unmeasured_bytes));
      kept->has_all()) {
    return kept;
  }
  return keep_up_to(spare);
}

Communities percolate_cliques(const Run& run, std::size_t k, CommunityProgress& progress) {
  const std::unique_ptr<KeptCliques> kept = keep_cliques(run, k, progress);
  progress.stage = Stage::kJoining;
  const Adjacency& neighbors = run.search.whole_graph()->neighbors;
  const EdgeTest is_edge(neighbors, run.search.tuning().hubs, run.stop);
  const CliqueIndex index(kept->clusters(), kept->size(), run.stop);
  ByExtension extension(neighbors, k, is_edge, index, run.stop);
  const auto join_neighbor = [&](const Seeker& seeker) { return extension.join_neighbor(seeker); };
  Communities communities =
      percolate(kept->clusters(), neighbors.size(), k, join_neighbor, progress, run.stop);
  communities.cliques = kept->size();
  return communities;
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
  if (k == 3 && searched.higher.targets.size() < Classes::kMost) {
    return joined_by_triangles(searched, search.vertex_count(), scheduler);
  }
  return percolate_cliques(run, k, progress);
}

}  // namespace parmce
