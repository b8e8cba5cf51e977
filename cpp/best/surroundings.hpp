#pragma once

#include "best/incumbents.hpp"
#include "graph/adjacency.hpp"

namespace parmce {

// The vertices around a clique of a graph, or of its complement. Cliques must not be empty.
class Surroundings {
 public:
  Surroundings(const Adjacency& neighbors, bool complement)
      : neighbors_(neighbors), complement_(complement) {}

  // Those that could each join it, ascending.
  std::vector<Vertex> joiners(std::span<const Vertex> clique) const;
  // Some maximal clique that holds it, ascending.
  Clique extended(Clique clique) const;
  // Each vertex that could take the place of one member, after that member. `clique` must ascend.
  std::vector<std::pair<Vertex, Vertex>> swaps(const Clique& clique) const;

 private:
  const Adjacency& neighbors_;
  bool complement_;
};

}  // namespace parmce
