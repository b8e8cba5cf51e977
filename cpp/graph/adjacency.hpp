#pragma once

#include <algorithm>
#include <span>

#include "base/ids.hpp"
#include "base/memory/buffer.hpp"

namespace parmce {

// Fetching a list from memory takes about as long as scanning so many entries.
inline constexpr std::size_t kEntriesPerList = 24;

// So many entries can be read after lists that say so, which spares vector loops their last steps.
inline constexpr std::size_t kSpareEntries = 8;

// One list of vertices for each vertex, stored back to back. Lists ascend, unless their owner says
// otherwise.
struct Adjacency {
  Buffer<EdgeIndex> offsets = Buffer<EdgeIndex>(1, 0);
  Buffer<Vertex> targets;

  Vertex size() const { return static_cast<Vertex>(offsets.size() - 1); }
  Vertex degree(Vertex v) const { return static_cast<Vertex>(offsets[v + 1] - offsets[v]); }
  Vertex max_degree() const {
    Vertex most = 0;
    for (Vertex v = 0; v < size(); ++v) most = std::max(most, degree(v));
    return most;
  }
  std::span<const Vertex> operator[](Vertex v) const {
    return {targets.data() + offsets[v], targets.data() + offsets[v + 1]};
  }

  // For a loop over the lists of `vertices`, which has come to i: asks ahead for later ones.
  [[gnu::always_inline]] void prefetch_after(std::span<const Vertex> vertices,
                                             std::size_t i) const {
    constexpr std::size_t kAhead = 12;
    if (i + 2 * kAhead >= vertices.size()) return;
    __builtin_prefetch(&offsets[vertices[i + 2 * kAhead]]);
    __builtin_prefetch(targets.data() + offsets[vertices[i + kAhead]]);
    __builtin_prefetch(targets.data() + offsets[vertices[i + kAhead] + 1]);
  }
  std::span<const Vertex> of_each(std::span<const Vertex> vertices, std::size_t i) const {
    prefetch_after(vertices, i);
    return (*this)[vertices[i]];
  }
};

}  // namespace parmce
