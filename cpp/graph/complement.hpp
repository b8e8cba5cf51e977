// The complement of a graph has an edge wherever the graph has none. Its cliques are the graph's
// independent sets, so each is one clique from the complement of every connected component.
#pragma once

#include "base/threads/stop.hpp"
#include "graph/build/limits.hpp"
#include "graph/ranking/ranked_graph.hpp"

namespace parmce {

// A list for each component, of its vertices. Components come in the order of their first vertices.
Adjacency connected_components(const Adjacency& neighbors, const StopFlag& stop);

// Whether the complement of these whole components is within the limit on its edges.
bool complement_fits(const Adjacency& neighbors, std::span<const Vertex> components);
// Throws Error if it is not.
void check_complement_fits(const Adjacency& neighbors, std::span<const Vertex> components,
                           const char* advice = kComplementAdvice);

// That complement, with each vertex renumbered by its place in `components`, which ascend.
Adjacency complement_of(const Adjacency& neighbors, std::span<const Vertex> components,
                        const StopFlag& stop);

// The same two for a whole graph, whose names are kept.
void check_complement_fits(const RankedGraph& graph);
RankedGraph complement_of(const RankedGraph& graph, const StopFlag& stop);

}  // namespace parmce
