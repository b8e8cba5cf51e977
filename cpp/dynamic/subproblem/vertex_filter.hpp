#pragma once

#include <bit>
#include <vector>

#include "dynamic/graph/neighbor_list.hpp"
#include "search/tuning.hpp"

namespace parmce {

// A set of vertices that stays in the cache however large the graph is. It looks only at the low
// bits of a number, so a few other vertices seem to be in it too.
class VertexFilter {
 public:
  // Makes the set empty, and ready for about `vertices`. A smaller table misses the cache less.
  void clear(std::size_t vertices, const Tuning& tuning) {
    constexpr std::size_t kFewestEntries = 1 << 13;
    constexpr std::size_t kEntriesPerVertex = 32;
    if (stamp_ == 0) {
      stamp_ = UINT8_MAX;
      stamps_.assign(std::bit_ceil(tuning.filter_entries), stamp_);
    }
    --stamp_;
    const std::size_t wanted = std::max(kFewestEntries, kEntriesPerVertex * vertices);
    mask_ = std::min(std::bit_ceil(wanted), stamps_.size()) - 1;
  }

  void insert(std::span<const Vertex> vertices) {
    std::uint8_t* const stamps = stamps_.data();
    const Vertex mask = mask_;
    const std::uint8_t stamp = stamp_;
#pragma GCC unroll 4
    for (const Vertex v : vertices) stamps[v & mask] = stamp;
  }

  // Copies to `out` the part of `list` that seems to be in the set. It needs room for all of it.
  // Calls `each_line` for about every cache line of the list.
  template <class EachLine>
  Runs keep(const Runs& list, Vertex* out, const EachLine& each_line) const {
    const std::uint8_t* const stamps = stamps_.data();
    const Vertex mask = mask_;
    const std::uint8_t older = stamp_ + 1;
    const Vertex* next = list.all.data();
    std::size_t count = 0;
    const auto keep_next = [&] {
      const Vertex v = out[count] = *next++;
      count += stamps[v & mask] < older;
    };
    const auto keep_until = [&](std::size_t end) {
      while (next != list.all.data() + end) keep_next();
      return Vertex(count);
    };
    for (Vertex lines = list.kept / kVerticesPerLine; lines != 0; --lines) {
      each_line();
#pragma GCC unroll 16
      for (Vertex i = 0; i < kVerticesPerLine; ++i) keep_next();
    }
    each_line();
    const Vertex kept = keep_until(list.kept);
    const Vertex old = keep_until(list.old);
    return {{out, keep_until(list.all.size())}, kept, old};
  }
  Runs keep(const Runs& list, Vertex* out) const {
    return keep(list, out, [] {});
  }

 private:
  // A vertex is in the set if its entry is `stamp_`. Stamps count down, since adding the result of
  // `<` takes fewer instructions than adding that of `==`.
  std::vector<std::uint8_t> stamps_;
  std::uint8_t stamp_ = 0;
  Vertex mask_ = 0;
};

}  // namespace parmce
