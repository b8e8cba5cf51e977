#pragma once

#include <span>

#include "base/ids.hpp"
#include "base/zeroed.hpp"

namespace parmce {

// Looking one vertex up in a list costs as much as scanning this many entries. Each loop over a
// list takes the cheaper way, so a small edge never pays for a hub's neighbours.
inline constexpr std::size_t kEntriesPerLookup = 20;
inline constexpr std::size_t kEntriesPerStep = 12;

// One thread's word for each vertex. It is never cleaned: set the words that you will read, and
// then write to any. That lets a scan do without a test or a second look-up.
class VertexWords {
 public:
  void cover(std::size_t vertices) {
    if (size_ >= vertices) return;
    words_ = Zeroed<Word>(2 * vertices);
    size_ = 2 * vertices;
  }

  Word* data() { return &words_[0]; }
  Word& operator[](Vertex v) { return words_[v]; }

  void set(std::span<const Vertex> vertices, Word value) {
    Word* const words = data();
#pragma GCC unroll 4
    for (const Vertex v : vertices) words[v] = value;
  }

 private:
  Zeroed<Word> words_{0};
  std::size_t size_ = 0;
};

}  // namespace parmce
