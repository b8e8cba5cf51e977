#include "search/subproblem/root_lists.hpp"

namespace parmce {

RootReader::RootReader(const RankedGraph& graph, Excluded excluded)
    : graph_(graph),
      with_rows_(excluded == Excluded::kLeftOut ? &graph.higher
                 : graph.layout.empty()         ? graph.neighbors.get()
                                                : &translated_) {}

// It takes twice as many roots each time while they come in order, so a stray one costs little.
void RootReader::translate_from(Vertex root) {
  constexpr std::size_t kMostEntries = 1 << 12;
  constexpr Vertex kAhead = 16;
  const Adjacency& neighbors = *graph_.neighbors;
  const Vertex* const vertices = graph_.layout.vertices.data();
  const Vertex* const places = graph_.layout.places.data();
  const bool is_next = root - first_ < 2 * translated_.size();
  const Vertex end = root + std::min(is_next ? 2 * translated_.size() : 1, graph_.size() - root);
  first_ = root;
  translated_.offsets.resize(1);
  Buffer<Vertex>& entries = translated_.targets;
  entries.clear();
  for (; root < end && entries.size() < kMostEntries; ++root) {
    if (root + 2 * kAhead < graph_.size()) {
      __builtin_prefetch(&neighbors.offsets[vertices[root + 2 * kAhead]]);
      const EdgeIndex* const later = &neighbors.offsets[vertices[root + kAhead]];
      __builtin_prefetch(neighbors.targets.data() + later[0]);
      __builtin_prefetch(neighbors.targets.data() + later[1]);
    }
    const std::span<const Vertex> list = neighbors[vertices[root]];
    entries.insert(entries.end(), list.begin(), list.end());
    translated_.offsets.push_back(entries.size());
  }
  for (Vertex& entry : entries) entry = places[entry];
}

}  // namespace parmce
