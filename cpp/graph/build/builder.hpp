// Builds a graph from vertex pairs or groups, in parallel. Call these inside an arena.
#pragma once

#include <span>

#include "base/threads/stop.hpp"
#include "graph/build/vertex_blocks.hpp"
#include "graph/graph.hpp"

namespace parmce {

// `pairs` holds u0 v0 u1 v1 ..., all below `vertex_count`. They are freed as they are used, so the
// peak is 12 bytes a pair, their own 8 included. With `mutual`, an edge needs both directions.
Graph build_graph(Vertex vertex_count, VertexBlocks pairs, const StopFlag& stop,
                  bool mutual = false);

// The same for pairs that the caller keeps. Throws InputError on a vertex out of range.
Graph build_graph(Vertex vertex_count, std::span<const Vertex> pairs, const StopFlag& stop,
                  bool mutual = false);

// The lists of a graph, given each edge in the list of one end.
Adjacency both_directions(const Adjacency& one_way, const StopFlag& stop);

// List k holds each i whose key is k. Keys are below `key_count`.
Adjacency group_by(std::span<const Vertex> keys, Vertex key_count, const StopFlag& stop);

// Joins the members of each group pairwise. kNoVertex ends a group. Memory follows the members and
// the distinct edges, however often the groups repeat a pair.
Graph build_graph_of_groups(Vertex vertex_count, VertexBlocks members, const StopFlag& stop);

}  // namespace parmce
