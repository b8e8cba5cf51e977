#pragma once

#include "base/memory/huge_pages.hpp"
#include "base/threads/parallel.hpp"
#include "base/threads/stop.hpp"
#include "graph/adjacency.hpp"

namespace parmce {

inline constexpr std::size_t kListsPerTask = 512;

// Builds `count` lists in parallel: list v holds rename(u) for each u of source(v) with keep(v, u).
template <class Source, class Keep, class Rename>
Adjacency filter_lists(Vertex count, const Source& source, const Keep& keep, const Rename& rename,
                       const StopFlag& stop) {
  Adjacency lists;
  resize_on_huge_pages(lists.offsets, count + std::size_t{1});
  lists.offsets[count] = 0;
  parallel_blocks(count, kListsPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    for (Vertex v = begin; v < end; ++v) {
      Vertex kept = 0;
      for (const Vertex u : source(v)) kept += keep(v, u);
      lists.offsets[v] = kept;
    }
  });
  resize_on_huge_pages(lists.targets, exclusive_sums(std::span(lists.offsets)));
  parallel_blocks(count, kListsPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    for (Vertex v = begin; v < end; ++v) {
      Vertex* out = lists.targets.data() + lists.offsets[v];
      const Vertex* const full = lists.targets.data() + lists.offsets[v + 1];
      for (const Vertex* in = source(v).data(); out != full; ++in) {
        const Vertex u = *in;
        const bool kept = keep(v, u);
        *out = rename(u);
        out += kept;
      }
    }
  });
  return lists;
}

}  // namespace parmce
