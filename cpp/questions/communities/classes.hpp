#pragma once

#include <atomic>
#include <cstdint>
#include <utility>

#include "base/memory/zeroed.hpp"

namespace parmce {

// Disjoint sets of numbers, which threads may join and look up at once. A class is known by its
// least member.
class Classes {
 public:
  using Id = std::uint32_t;
  static constexpr std::size_t kMost = ~Id{0} - 2;  // Others may use the rest as marks.

  explicit Classes(std::size_t count) : steps_up_(count) {}

  Id find(Id member) {
    for (Id parent = parent_of(member); parent != member; parent = parent_of(member)) {
      const Id above = parent_of(parent);
      if (above != parent) steps_up_[member].store(member - above, std::memory_order_relaxed);
      member = above;
    }
    return member;
  }

  // Returns false if they were one class already.
  bool join(Id a, Id b) {
    while (true) {
      a = find(a);
      b = find(b);
      if (a == b) return false;
      if (a < b) std::swap(a, b);
      Id none = 0;
      if (steps_up_[a].compare_exchange_strong(none, a - b)) return true;
    }
  }

 private:
  Id parent_of(Id member) const {
    return member - steps_up_[member].load(std::memory_order_relaxed);
  }

  Zeroed<std::atomic<Id>> steps_up_;  // To each one's parent, so that all start as zeros.
};

}  // namespace parmce
