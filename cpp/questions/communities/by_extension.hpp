// Finds a maximal clique's neighbours from the graph, without comparing pairs of cliques.
//
// For each outside vertex w with k - 1 neighbours in the clique C, it extends those and w to any
// maximal clique, which is a neighbour. That need not reach every neighbour D. But with a w from D
// it reaches one that shares more with D than C does, and so by induction all end up joined.
#pragma once

#include "graph/edge_test.hpp"
#include "questions/communities/clique_index.hpp"
#include "questions/communities/percolation.hpp"

namespace parmce {

class ByExtension {
 public:
  ByExtension(const Adjacency& neighbors, std::size_t k, const EdgeTest& is_edge,
              const CliqueIndex& index, const StopFlag& stop)
      : neighbors_(neighbors), k_(k), is_edge_(is_edge), index_(index), stop_(stop) {}

  bool join_neighbor(const Seeker& seeker);

 private:
  struct Thread {
    explicit Thread(Vertex vertex_count) : tried(vertex_count), members(vertex_count) {}
    Marks tried;
    Marks members;
    std::vector<Vertex> clique;
  };

  bool has_enough_neighbors(Vertex w, std::span<const Vertex> others,
                            std::vector<Vertex>& clique) const;
  void extend(std::vector<Vertex>& clique) const;

  const Adjacency& neighbors_;
  std::size_t k_;
  const EdgeTest& is_edge_;
  const CliqueIndex& index_;
  const StopFlag& stop_;
  PerThread<Thread> threads_;
};

}  // namespace parmce
