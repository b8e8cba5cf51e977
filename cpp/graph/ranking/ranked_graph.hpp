#pragma once

#include <memory>
#include <numeric>
#include <vector>

#include "graph/adjacency.hpp"

namespace parmce {

// A place for each vertex: see layout.hpp. Without one, a vertex's place is its number.
struct Layout {
  Buffer<Vertex> vertices;  // By place.
  Buffer<Vertex> places;    // By vertex.

  bool empty() const { return places.empty(); }
};

// The graph that a search walks: the user's, or the subgraph that can hold what a query asks for.
struct RankedGraph {
  std::shared_ptr<const Adjacency> neighbors;
  // For each place, the places of its neighbours of higher rank, in the order of `neighbors`. Roots
  // are places too. TTT and ParTTT need no ranks.
  Adjacency higher;
  Layout layout;
  bool is_local = false;      // Whether most neighbours are known to have places near each other.
  std::vector<Vertex> names;  // Of a subgraph: each vertex's number in the user's graph.
  std::unique_ptr<const RankedGraph> in_triangles;  // Without the lone edges, where that pays.

  Vertex size() const { return neighbors->size(); }
  std::vector<Vertex> vertices() const {
    std::vector<Vertex> all(size());
    std::iota(all.begin(), all.end(), 0);
    return all;
  }
  Vertex name(Vertex v) const { return names.empty() ? v : names[v]; }

  Vertex place_of(Vertex v) const { return layout.empty() ? v : layout.places[v]; }
  Vertex vertex_at(Vertex place) const { return layout.empty() ? place : layout.vertices[place]; }
  Vertex name_at(Vertex place) const { return name(vertex_at(place)); }
  std::span<const Vertex> neighbors_at(Vertex place) const {
    return (*neighbors)[vertex_at(place)];
  }
};

}  // namespace parmce
