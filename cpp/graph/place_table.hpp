#pragma once

#include <algorithm>
#include <bit>
#include <span>
#include <vector>

#include "base/ids.hpp"

namespace parmce {

// Where each vertex stands in one list: from 1 up, or 0 if it is not there. The memory follows the
// longest list and not the graph, so each of many threads can have one.
class PlaceTable {
 public:
  explicit PlaceTable(Vertex vertex_count) : vertex_count_(vertex_count) {}

  // The table must be empty.
  void assign(std::span<const Vertex> list) {
    // So few slots are taken that a look-up seldom goes on to a second, which costs a jump.
    constexpr std::size_t kSlotsPerVertex = 32;
    constexpr std::size_t kFewestSlots = 1 << 12;
    const std::size_t wanted = std::max(kSlotsPerVertex * list.size(), kFewestSlots);
    const bool has_slot_for_each = wanted >= vertex_count_;
    bits_ = std::bit_width(has_slot_for_each ? vertex_count_ : wanted - 1);
    multiplier_ = has_slot_for_each ? Word{1} << (64 - bits_) : 0x9e3779b97f4a7c15;
    slots_.resize(std::max(slots_.size(), std::size_t{1} << bits_));
    for (Vertex place = 0; const Vertex v : list) {
      std::size_t slot = v * multiplier_ >> (64 - bits_);
      while (slots_[slot].place != 0) slot = (slot + 1) & ((std::size_t{1} << bits_) - 1);
      slots_[taken_.emplace_back(slot)] = {v, ++place};
    }
  }

  void erase(std::span<const Vertex> /*list*/) {
    for (const std::size_t slot : taken_) slots_[slot] = {};
    taken_.clear();
  }

  // A function from vertex to place, by value so that a loop keeps it in registers.
  auto finder() const {
    return [slots = slots_.data(), multiplier = multiplier_, shift = 64 - bits_](Vertex v) {
      std::size_t slot = v * multiplier >> shift;
      while (Word{slots[slot].vertex ^ v} * slots[slot].place != 0) [[unlikely]] {
        slot = (slot + 1) & ~Word{0} >> shift;
      }
      return std::size_t{slots[slot].place};
    };
  }

 private:
  struct Slot {
    Vertex vertex = 0;
    Vertex place = 0;
  };

  Vertex vertex_count_;
  int bits_ = 0;
  Word multiplier_ = 0;
  std::vector<Slot> slots_;
  std::vector<std::size_t> taken_;
};

}  // namespace parmce
