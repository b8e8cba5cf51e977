#pragma once

#include "base/bits.hpp"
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

// The same for whole lists and without renaming, which is faster: it asks once about each entry, by
// reference, and keeps the answer as a bit.
template <class Keep>
Adjacency filter_entries(const Adjacency& source, const Keep& keep, const StopFlag& stop) {
  const Vertex count = source.size();
  Adjacency lists;
  resize_on_huge_pages(lists.offsets, count + std::size_t{1});
  lists.offsets[count] = 0;
  Buffer<Word> kept(words_for(source.targets.size()) + count / kListsPerTask + 1);
  const auto own_words = [&](std::size_t begin) {  // No two tasks share a word.
    return &kept[source.offsets[begin] / kWordBits + begin / kListsPerTask];
  };
  parallel_blocks(count, kListsPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    const Keep own_keep = keep;  // So that it stays in registers.
    Word* words = own_words(begin);
    Word word = 0;
    Word bit = 1;
    for (Vertex v = begin; v < end; ++v) {
      Vertex length = 0;
      for (const Vertex& u : source[v]) {
        const bool is_kept = own_keep(v, u);
        length += is_kept;
        word |= bit & -Word{is_kept};
        bit = std::rotl(bit, 1);
        if (bit == 1) *words++ = std::exchange(word, 0);
      }
      lists.offsets[v] = length;
    }
    *words = word;
  });
  resize_on_huge_pages(lists.targets, exclusive_sums(std::span(lists.offsets)));
  parallel_blocks(count, kListsPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    Vertex* out = lists.targets.data() + lists.offsets[begin];
    const Vertex* const in = source.targets.data() + source.offsets[begin];
    const std::size_t words = words_for(source.offsets[end] - source.offsets[begin]);
    for (const std::size_t i : Members(own_words(begin), words)) *out++ = in[i];
  });
  return lists;
}

}  // namespace parmce
