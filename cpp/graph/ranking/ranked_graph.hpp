#pragma once

#include <memory>
#include <numeric>
#include <vector>

#include "graph/adjacency.hpp"

namespace parmce {

// The graph that a search walks: the user's, or the subgraph that can hold what a query asks for.
struct RankedGraph {
  std::shared_ptr<const Adjacency> neighbors;
  Adjacency higher;           // Each vertex's neighbours of higher rank. TTT and ParTTT need none.
  std::vector<Vertex> names;  // Of a subgraph: each vertex's number in the user's graph.
  std::unique_ptr<const RankedGraph> in_triangles;  // Without the lone edges, where that pays.

  Vertex size() const { return neighbors->size(); }
  std::vector<Vertex> vertices() const {
    std::vector<Vertex> all(size());
    std::iota(all.begin(), all.end(), 0);
    return all;
  }
  Vertex name(Vertex v) const { return names.empty() ? v : names[v]; }
};

}  // namespace parmce
