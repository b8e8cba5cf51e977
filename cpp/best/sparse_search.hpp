#pragma once

#include <random>

#include "best/incumbents.hpp"
#include "graph/adjacency.hpp"

namespace parmce {

// Iterated local search for a heavy independent set of a component that is too large for a matrix.
// Each move forces a random vertex into the set, lets in whatever then gains weight, and is undone
// if the set has become lighter. It proves nothing.
class SparseSearch {
 public:
  SparseSearch(const Adjacency& conflicts, const VertexWeights& weights);

  // Makes a move for each vertex of the component, and returns the members that it has then.
  Clique advance(std::span<const Vertex> component, const StopFlag& stop);

 private:
  void move(Vertex forced);
  void insert(Vertex v);
  void flip(Vertex v);

  const Adjacency& conflicts_;
  std::vector<std::int64_t> weights_;  // Coarse ones.
  std::vector<std::int64_t> gain_;     // A vertex's weight, less that of its neighbours in the set.
  std::vector<char> is_member_;
  std::vector<Vertex> flipped_;  // By the current move, in order.
  std::int64_t weight_ = 0;
  std::mt19937_64 random_;
};

}  // namespace parmce
