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

void KeptEntries::copy(std::size_t begin, std::size_t end, Vertex* out) const {
  stop_.check();
  const Vertex* const in = source_.targets.data() + source_.offsets[begin];
  const std::size_t words = words_for(source_.offsets[end] - source_.offsets[begin]);
  for (const std::size_t i : Members(&bits_[first_word(begin)], words)) *out++ = in[i];
}

}  // namespace parmce
