#pragma once

#include <atomic>
#include <cstdint>
#include <utility>

#include "base/memory/zeroed.hpp"

namespace parmce {

// A lock-free union-find with path halving: threads may call `join` and `find` at the same time.
// The root of a set is its least member.
class UnionFind {
 public:
  using Id = std::uint32_t;
  // Callers may use the higher ids as sentinels.
  static constexpr std::size_t kMaxSize = ~Id{0} - 2;

  explicit UnionFind(std::size_t count) : parent_offset_(count) {}

  [[gnu::always_inline]] Id find(Id member) {
    for (Id parent = parent_of(member); parent != member; parent = parent_of(member)) {
      const Id above = parent_of(parent);
      if (above != parent) parent_offset_[member].store(member - above, std::memory_order_relaxed);
      member = above;
    }
    return member;
  }

  // Returns false if a and b were in the same set already.
  bool join(Id a, Id b) {
    while (true) {
      a = find(a);
      b = find(b);
      if (a == b) return false;
      if (a < b) std::swap(a, b);
      Id none = 0;
      if (parent_offset_[a].compare_exchange_strong(none, a - b)) return true;
    }
  }

 private:
  Id parent_of(Id member) const {
    return member - parent_offset_[member].load(std::memory_order_relaxed);
  }

  // Each member minus its parent, so that zeroed memory is a forest of singletons.
  Zeroed<std::atomic<Id>> parent_offset_;
};

}  // namespace parmce
