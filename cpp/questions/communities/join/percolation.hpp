#pragma once

#include <functional>

#include "base/threads/stop.hpp"
#include "questions/communities/clique_group.hpp"
#include "questions/communities/join/membership.hpp"
#include "questions/communities/members.hpp"
#include "questions/communities/progress.hpp"
#include "search/tuning.hpp"

namespace parmce {

// A clique whose adjacent cliques are wanted: those that share k - 1 or more vertices with it.
struct QueryClique {
  std::span<const Vertex> members;
  // Its members that other sets have too: k - 1 or more, in any order.
  std::span<Vertex> overlapping;
  UnionFind::Id group;
  UnionFind::Id own_set;  // Its set at the start of the round, as in `membership`.
  const Membership& membership;
  UnionFind& sets;
  std::atomic<std::int64_t>& tries_left;  // What is left of its set's budget for this round.
};

using CliqueTest = std::function<bool(std::span<const Vertex> clique)>;

// A way to find adjacent cliques. It must be thread-safe.
class AdjacencySearch {
 public:
  virtual ~AdjacencySearch() = default;
  // Searches for an adjacent clique in another set. Returns false once it has joined the two sets,
  // or has no tries left. Returning true promises that any join which the query clique still needs
  // will be made by the search from some other clique.
  virtual bool finds_no_join(const QueryClique& query) = 0;
  // For knots: whether each maximal clique of the subgraph on `vertices`, if it has k - 1 or more
  // members, passes the test. It stops at the first that fails.
  virtual bool all_cliques_among(std::span<const Vertex> vertices, const CliqueTest& test) = 0;
};

struct PercolationInput {
  std::span<const CliqueGroup> groups;
  UnionFind& sets;  // A union-find over the groups.
  Vertex vertex_count;
  std::size_t k;
  const Tuning& tuning;
};

Communities percolate(const PercolationInput& input, AdjacencySearch& search,
                      CommunityProgress& progress, const StopFlag& stop);

}  // namespace parmce
