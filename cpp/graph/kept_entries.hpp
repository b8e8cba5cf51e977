#pragma once

#include "base/bits.hpp"
#include "graph/filter.hpp"

namespace parmce {

// A bit for each entry of some lists: whether it is kept. For whole lists this is faster than
// `filter_lists`, since it asks once about each entry.
class KeptEntries {
 public:
  // keep(v, u) gets the entry u by reference. `source` must outlive this.
  template <class Keep>
  KeptEntries(const Adjacency& source, const Keep& keep, const StopFlag& stop);

  Vertex count(Vertex v) const { return static_cast<Vertex>(offsets_[v + 1] - offsets_[v]); }

  // Frees 8 bytes a vertex. Only `for_each_list` works afterwards.
  void forget_counts() { offsets_ = Buffer<EdgeIndex>(); }

  // The lists of the kept entries. kSpareEntries can be read after the last.
  Adjacency lists() &&;

  // Calls visit(v, values) for each list, in parallel, with look_up(u) for each kept entry u. Many
  // lists are looked up in one loop, which lets their cache misses overlap.
  template <class LookUp, class Visit>
  void for_each_list(const LookUp& look_up, const Visit& visit) const {
    parallel_blocks(source_.size(), kListsPerTask, [&](std::size_t begin, std::size_t end) {
      const Adjacency kept = lists_of(begin, end);
      Buffer<decltype(look_up(0))> values(kept.targets.size());
      std::ranges::transform(kept.targets, values.begin(), look_up);
      for (Vertex i = 0; i < kept.size(); ++i) {
        visit(begin + i, std::span(values).subspan(kept.offsets[i], kept.degree(i)));
      }
    });
  }

 private:
  // No two tasks share a word.
  std::size_t first_word(std::size_t begin) const {
    return source_.offsets[begin] / kWordBits + begin / kListsPerTask;
  }
  // Both take the lists of one task.
  Adjacency lists_of(std::size_t begin, std::size_t end) const;
  void copy(std::size_t begin, std::size_t end, Vertex* out) const;

  const Adjacency& source_;
  const StopFlag& stop_;
  Buffer<Word> bits_;
  Buffer<EdgeIndex> offsets_;
};

// Sizes an empty buffer, with kSpareEntries of 0 after its end.
void resize_with_spare_entries(Buffer<Vertex>& targets, std::size_t size);

template <class Keep>
KeptEntries::KeptEntries(const Adjacency& source, const Keep& keep, const StopFlag& stop)
    : source_(source), stop_(stop), bits_(first_word(source.size()) + 2) {
  resize_on_huge_pages(offsets_, source.size() + std::size_t{1});
  offsets_.back() = 0;
  parallel_blocks(source.size(), kListsPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    const Keep own_keep = keep;  // So that it stays in registers.
    Word* words = &bits_[first_word(begin)];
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
      offsets_[v] = length;
    }
    *words = word;
  });
  exclusive_sums(std::span(offsets_));
}

}  // namespace parmce
