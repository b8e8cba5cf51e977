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
  const Vertex* const places = graph_.layout.places.data();
  const bool is_next = root - first_ < 2 * translated_.size();
  const Vertex end = root + std::min(is_next ? 2 * translated_.size() : 1, graph_.size() - root);
  first_ = root;
  translated_.offsets.resize(1);
  Buffer<Vertex>& entries = translated_.targets;
  entries.clear();
  for (; root < end && entries.size() < kMostEntries; ++root) {
    const std::span<const Vertex> list = graph_.neighbors->of_each(graph_.layout.vertices, root);
    entries.insert(entries.end(), list.begin(), list.end());
    translated_.offsets.push_back(entries.size());
  }
  for (Vertex& entry : entries) entry = places[entry];
}

}  // namespace parmce
