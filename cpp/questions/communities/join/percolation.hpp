#pragma once

#include <functional>

#include "base/threads/stop.hpp"
#include "questions/communities/clique_group.hpp"
#include "questions/communities/join/membership.hpp"
#include "questions/communities/members.hpp"
#include "questions/communities/progress.hpp"
#include "search/tuning.hpp"

namespace parmce {

// A clique whose neighbours are sought: the cliques with which it shares k - 1 vertices.
struct QueryClique {
  std::span<const Vertex> members;
  std::span<Vertex> overlapping;  // Those that other classes hold too: k - 1 or more, in any order.
  UnionFind::Id group;
  UnionFind::Id own_set;  // As `owners` knows it.
  const Membership& membership;
  UnionFind& sets;
  std::atomic<std::int64_t>& tries_left;  // Of its class, in this round.
};

using CliqueTest = std::function<bool(std::span<const Vertex> clique)>;

// How neighbours are found. Threads call it at the same time.
class AdjacencySearch {
 public:
  virtual ~AdjacencySearch() = default;
  // Returns false once it has joined the seeker to another class, or has no tries left. After true,
  // the seeker must need no joins but those that other cliques' searches will make.
  virtual bool finds_no_join(const QueryClique& query) = 0;
  // For knots: whether each maximal clique of the subgraph on `vertices`, if it has k - 1 or more
  // members, passes the test. It stops at the first that fails.
  virtual bool all_cliques_among(std::span<const Vertex> vertices, const CliqueTest& test) = 0;
};

struct PercolationInput {
  std::span<const CliqueGroup> groups;
  UnionFind& sets;  // Of the clusters.
  Vertex vertex_count;
  std::size_t k;
  const Tuning& tuning;
};

Communities percolate(const PercolationInput& input, AdjacencySearch& search,
                      CommunityProgress& progress, const StopFlag& stop);

}  // namespace parmce
