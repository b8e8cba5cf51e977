// Finds a maximal clique's neighbours from the graph, without comparing pairs of cliques.
//
// For each outside vertex w with k - 1 neighbours in the clique C, it extends those and w to any
// maximal clique, which is a neighbour. That need not reach every neighbour D. But with a w from D
// it reaches one that shares more with D than C does, and so by induction all end up joined.
//
// Of a clique in a knot only the contested vertices matter, so the maximal cliques of those stand
// for it. Such a one may hold w already, and is therefore extended as it is too.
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

  // Joins each knot to the cluster of one of its cliques, which need not be the knot itself.
  void anchor_knots(UnionFind& sets, CommunityProgress& progress);

  bool finds_no_join(const QueryClique& query) override;
  bool all_cliques_among(std::span<const Vertex> vertices, const CliqueTest& test) override;

 private:
  struct Thread {
    explicit Thread(Vertex vertex_count) : tried(vertex_count), reached(vertex_count) {}
    Marks tried;
    Marks reached;  // The members of the last extension.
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
