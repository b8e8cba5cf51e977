#pragma once

#include <cstdint>
#include <optional>

#include "graph/adjacency.hpp"
#include "graph/edge_weights.hpp"
#include "graph/labels/labels.hpp"

namespace parmce {

// A simple undirected graph. Vertices are numbered in label order, so a clique sorted by number is
// ready to print, and the numbering does not depend on the order of the input.
struct Graph {
  Adjacency neighbors;                // Each edge stands in the lists of both its ends.
  std::uint64_t self_loops = 0;       // Dropped from the input.
  std::uint64_t duplicate_edges = 0;  // Dropped from the input, in either direction.
  // The weight that the file gives each vertex, as it was typed: only --heaviest may refuse it.
  // A vertex without one has an empty text, and a file without any has no texts.
  Labels weight_texts = {};
  std::optional<EdgeWeights> edge_weights = {};  // Only if they were asked for.

  Vertex vertex_count() const { return neighbors.size(); }
  EdgeIndex edge_count() const { return neighbors.targets.size() / 2; }
};

}  // namespace parmce
