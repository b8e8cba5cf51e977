#pragma once

#include <algorithm>
#include <bit>
#include <span>
#include <vector>

#include "base/ids.hpp"
#include "base/memory/zeroed.hpp"

namespace parmce {

// Where each vertex stands in one list: from 1 up, or 0 if it is not there. On a large graph it is
// a hash table, whose memory follows the longest list, so each of many threads can have one.
class PlaceTable {
 public:
  // With more vertices, an entry for each would not fit a thread's L2 cache.
  static constexpr std::size_t kDirectVertices = 1 << 19;

  explicit PlaceTable(Vertex vertex_count, std::size_t direct_vertices = kDirectVertices)
      : is_direct_(vertex_count <= direct_vertices), direct_(is_direct_ ? vertex_count : 0) {}

  // The table must be empty.
  void assign(std::span<const Vertex> list) {
    if (is_direct_) {
      for (Vertex place = 0; const Vertex v : list) direct_[v] = ++place;
      return;
    }
    // So few slots are taken that a look-up seldom goes on to a second, which costs a jump.
    constexpr std::size_t kSlotsPerVertex = 32;
    constexpr std::size_t kFewestSlots = 1 << 11;
    const std::size_t count = std::bit_ceil(std::max(kSlotsPerVertex * list.size(), kFewestSlots));
    shift_ = 64 - std::countr_zero(count);
    slots_.resize(std::max(slots_.size(), count));
    for (Vertex place = 0; const Vertex v : list) {
      std::size_t slot = v * kMultiplier >> shift_;
      while (slots_[slot].place != 0) slot = (slot + 1) & (count - 1);
      slots_[taken_.emplace_back(slot)] = {v, ++place};
    }
  }

  void erase(std::span<const Vertex> list) {
    if (is_direct_) {
      for (const Vertex v : list) direct_[v] = 0;
    }
    for (const std::size_t slot : taken_) slots_[slot] = {};
    taken_.clear();
  }

  // A function from vertex to place, by value so that a loop keeps it in registers.
  auto finder() const {
    return [direct = is_direct_ ? &direct_[0] : nullptr, slots = slots_.data(),
            shift = shift_](Vertex v) -> std::size_t {
      if (direct != nullptr) return direct[v];
      std::size_t slot = v * kMultiplier >> shift;
      while (Word{slots[slot].vertex ^ v} * slots[slot].place != 0) [[unlikely]] {
        slot = (slot + 1) & ~Word{0} >> shift;
      }
      return slots[slot].place;
    };
  }

 private:
  static constexpr Word kMultiplier = 0x9e3779b97f4a7c15;

  struct Slot {
    Vertex vertex = 0;
    Vertex place = 0;
  };

  bool is_direct_;
  Zeroed<Vertex> direct_;
  int shift_ = 0;
  std::vector<Slot> slots_;
  std::vector<std::size_t> taken_;
};

}  // namespace parmce
