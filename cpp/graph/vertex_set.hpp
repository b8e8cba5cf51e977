#pragma once

#include <vector>

#include "base/bits.hpp"
#include "base/memory/zeroed.hpp"

namespace parmce {

// A set of vertices that is cleared in the time that it took to fill. It takes a bit for each
// vertex of the graph, so each of many threads can have one.
class VertexSet {
 public:
  explicit VertexSet(Vertex vertex_count) : bits_(words_for(vertex_count)) {}

  bool has(Vertex v) const { return has_bit(&bits_[0], v); }
  const std::vector<Vertex>& inserted() const { return inserted_; }
  void insert(Vertex v) {
    set_bit(&bits_[0], v);
    inserted_.push_back(v);
  }
  void clear() {
    for (const Vertex v : inserted_) bits_[v / kWordBits] = 0;
    inserted_.clear();
  }

 private:
  Zeroed<Word> bits_;
  std::vector<Vertex> inserted_;
};

}  // namespace parmce
