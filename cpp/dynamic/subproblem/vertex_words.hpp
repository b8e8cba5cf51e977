#pragma once

#include <algorithm>
#include <span>

#include "base/ids.hpp"
#include "base/memory/zeroed.hpp"

namespace parmce {

// Looking one vertex up in a neighbour list costs as much as scanning this many entries. Each loop
// over a list takes the cheaper way, so a small neighbourhood never pays to scan a hub's list.
inline constexpr std::size_t kEntriesPerLookup = 20;
inline constexpr std::size_t kEntriesPerStep = 12;

// A view of VertexWords as one T for each vertex. The narrower T is, the more fit in the cache.
template <class T>
class Cells {
 public:
  explicit Cells(void* memory) : cells_(static_cast<Cell*>(memory)) {}

  T operator[](Vertex v) const { return cells_[v].value; }
  void set(Vertex v, T value) const { cells_[v].value = value; }
  void set(std::span<const Vertex> vertices, T value) const {
    Cell* const cells = cells_;
#pragma GCC unroll 4
    for (const Vertex v : vertices) cells[v].value = value;
  }
  void add(std::span<const Vertex> vertices, T bits) const {
    Cell* const cells = cells_;
#pragma GCC unroll 4
    for (const Vertex v : vertices) cells[v].value |= bits;
  }
  void remove(std::span<const Vertex> vertices, T bits) const {
    for (const Vertex v : vertices) cells_[v].value &= ~bits;
  }

 private:
  struct [[gnu::may_alias]] Cell {
    T value;
  };
  Cell* cells_;
};

// One thread's scratch table, with a word for each vertex. It is never cleared: initialise just the
// cells that you will read, and let the others hold garbage. A scan can then write to the cell of
// every neighbour, without testing whether that vertex matters.
class VertexWords {
 public:
  void cover(std::size_t vertices) {
    if (size_ >= vertices) return;
    words_ = Zeroed<Word>(2 * vertices);
    size_ = 2 * vertices;
  }

  // Takes the page faults for the first `vertices` words now.
  void touch(std::size_t vertices) { std::fill_n(&words_[0], vertices, 1); }

  template <class T>
  Cells<T> as() {
    static_assert(sizeof(T) <= sizeof(Word));
    return Cells<T>(&words_[0]);
  }

 private:
  Zeroed<Word> words_{0};
  std::size_t size_ = 0;
};

}  // namespace parmce
