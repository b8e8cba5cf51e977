// Finds adjacent cliques from the graph, without comparing pairs of cliques.
//
// Returns  enough joins to connect each maximal clique C to all the cliques adjacent to it.
// Idea     Take each vertex w outside C that has k - 1 or more neighbours in C. Extend w and those
//          neighbours greedily to a maximal clique, which is adjacent to C, and look up its group.
//          That need not reach every adjacent clique D. But for a w in D it reaches a clique that
//          shares more with D than C does, so by induction C and D end up joined.
//
// For a knot only the vertices of an overlap matter, so the maximal cliques among those are the
// query cliques. One of them may contain w already, so each is also extended with just the stem.
#pragma once

#include "graph/edge_test.hpp"
#include "questions/communities/index/clique_index.hpp"
#include "questions/communities/index/knot_index.hpp"
#include "questions/communities/join/percolation.hpp"

namespace parmce {

class ByExtension final : public AdjacencySearch {
 public:
  ByExtension(const EdgeTest& edges, std::span<const CliqueGroup> groups, std::size_t k,
              const StopFlag& stop);

  // Joins each knot to the group that a look-up finds for one of its cliques. That need not be the
  // knot itself, since a clique may be listed too, or contain the stems of several knots.
  void anchor_knots(UnionFind& sets, CommunityProgress& progress);

  bool finds_no_join(const QueryClique& query) override;
  bool all_cliques_among(std::span<const Vertex> vertices, const CliqueTest& test) override;

 private:
  struct Thread {
    explicit Thread(Vertex vertex_count) : tried(vertex_count), reached(vertex_count) {}
    VertexSet tried;
    VertexSet reached;  // The members of the last extension.
    std::vector<Vertex> clique;
    std::vector<Vertex> candidates;
  };

  bool has_enough_neighbors(Vertex w, std::span<const Vertex> others,
                            std::vector<Vertex>& clique) const;
  void take_greedily(std::vector<Vertex>& candidates, std::vector<Vertex>& clique) const;
  UnionFind::Id group_of_extension(Thread& own) const;

  const EdgeTest& edges_;
  const Adjacency& graph_;
  std::span<const CliqueGroup> groups_;
  std::size_t k_;
  const StopFlag& stop_;
  CliqueIndex cliques_;
  KnotIndex knots_;
  PerThread<Thread> threads_;
};

}  // namespace parmce
