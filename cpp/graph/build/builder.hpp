// Builds a graph from vertex pairs or groups, in parallel. Call these inside an arena.
#pragma once

#include <span>

#include "base/threads/stop.hpp"
#include "graph/build/pairs.hpp"
#include "graph/graph.hpp"

namespace parmce {

// The vertices of `pairs` are all below `vertex_count`. Blocks are freed as they are used, so
// without weights or counts the peak is 12 bytes a pair, their own 8 included. A projection is
// built by `project` instead.
Graph build_graph(Vertex vertex_count, const PairChunks& pairs, const StopFlag& stop,
                  const Joining& joining = {});

inline Graph build_graph(Vertex vertex_count, VertexBlocks pairs, const StopFlag& stop,
                         const Joining& joining = {}) {
  return build_graph(vertex_count, chunks_of(pairs), stop, joining);
}

// List u holds each v of a pair (u, v), once.
Adjacency seconds_by_first(Vertex first_count, const PairChunks& pairs, const StopFlag& stop);

// List k holds the number of each list that has k and at least `least_length` entries.
Adjacency transposed(const Adjacency& lists, Vertex key_count, const StopFlag& stop,
                     Vertex least_length = 0);

// The lists of a graph, given each edge in the list of one end.
Adjacency both_directions(const Adjacency& one_way, const StopFlag& stop);

// List k holds each i whose key is k. Keys are below `key_count`.
Adjacency group_by(std::span<const Vertex> keys, Vertex key_count, const StopFlag& stop);

// Joins the members of each group pairwise. kNoVertex ends a group. Memory follows the members and
// the distinct edges, however often the groups repeat a pair.
Graph build_graph_of_groups(Vertex vertex_count, VertexBlocks members, const Joining& joining,
                            const StopFlag& stop);

}  // namespace parmce
