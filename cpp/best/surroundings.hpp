#pragma once

#include "best/incumbents.hpp"
#include "graph/adjacency.hpp"

namespace parmce {

// Finds the vertices that can join a clique, or replace a member, in a graph or in its complement.
// The clique must not be empty.
class Surroundings {
 public:
  Surroundings(const Adjacency& neighbors, bool complement)
      : neighbors_(neighbors), complement_(complement) {}

  // The common neighbours of the clique, ascending: each could join it.
  std::vector<Vertex> joiners(std::span<const Vertex> clique) const;
  // Some maximal clique that contains `clique`, ascending.
  Clique extended(Clique clique) const;
  // The pairs (member, outsider) where the outsider can replace the member. `clique` must ascend.
  std::vector<std::pair<Vertex, Vertex>> swaps(const Clique& clique) const;

 private:
  const Adjacency& neighbors_;
  bool complement_;
};

}  // namespace parmce
