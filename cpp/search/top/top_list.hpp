#pragma once

#include <array>
#include <span>
#include <vector>

#include "graph/vertex_weights.hpp"

namespace parmce {

// The N best distinct cliques that it is given. It lets a quarter more gather and then merges those
// in at once, since a heap would wait for memory at every step. Not thread-safe.
class TopList {
 public:
  struct Entry {
    Weight score;
    std::array<Vertex, 6> first_members;  // They settle most ties without following the pointer.
    std::vector<Vertex> members;

    bool operator<(const Entry& other) const;  // Better.
  };

  explicit TopList(std::uint64_t count) : count_(count), limit_(count) {}

  // `members` must ascend. Now and then it returns the N-th best, which later cliques must beat.
  const Entry* add(Weight score, std::span<const Vertex> members);
  std::vector<std::span<const Vertex>> ranking();  // Best first.

 private:
  void merge();

  std::uint64_t count_;
  std::uint64_t limit_;
  std::vector<Entry> entries_;
  std::size_t sorted_ = 0;  // The first so many.
};

}  // namespace parmce
