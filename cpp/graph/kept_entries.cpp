#include "graph/kept_entries.hpp"

namespace parmce {

void resize_with_spare_entries(Buffer<Vertex>& targets, std::size_t size) {
  resize_on_huge_pages(targets, size + kSpareEntries);
  std::fill_n(targets.begin() + size, kSpareEntries, 0);
  targets.resize(size);
}

Adjacency KeptEntries::lists() && {
  Buffer<Vertex> targets;
  resize_with_spare_entries(targets, offsets_.back());
  parallel_blocks(source_.size(), kListsPerTask, [&](std::size_t begin, std::size_t end) {
    copy(begin, end, targets.data() + offsets_[begin]);
  });
  return {std::move(offsets_), std::move(targets)};
}

Adjacency KeptEntries::lists_of(std::size_t begin, std::size_t end) const {
  const Word* const words = &bits_[first_word(begin)];
  const EdgeIndex first = source_.offsets[begin];
  Buffer<EdgeIndex> before((source_.offsets[end] - first) / kWordBits + 1);  // Each word.
  before[0] = 0;
  for (std::size_t w = 1; w < before.size(); ++w) {
    before[w] = before[w - 1] + portable_popcount(words[w - 1]);
  }
  Adjacency lists;
  lists.offsets.resize(end - begin + 1);
  for (std::size_t v = begin; v <= end; ++v) {
    const EdgeIndex entry = source_.offsets[v] - first;
    const std::size_t w = entry / kWordBits;
    lists.offsets[v - begin] = before[w] + portable_popcount(words[w] & (bit_of(entry) - 1));
  }
  lists.targets.resize(lists.offsets.back());
  copy(begin, end, lists.targets.data());
  return lists;
}

void KeptEntries::copy(std::size_t begin, std::size_t end, Vertex* out) const {
  stop_.check();
  const Vertex* const in = source_.targets.data() + source_.offsets[begin];
  const std::size_t words = words_for(source_.offsets[end] - source_.offsets[begin]);
  for (const std::size_t i : Members(&bits_[first_word(begin)], words)) *out++ = in[i];
}

}  // namespace parmce
