#pragma once

#include <bit>
#include <utility>
#include <vector>

#include "base/memory/huge_pages.hpp"
#include "dynamic/graph/changing_graph.hpp"
#include "io/rows.hpp"

namespace parmce {

struct TimedEdge {
  double time = kNoTime;
  Edge edge{0, 0};
};

// A time for each of some edges. It is a hash table with linear probing, so that the one cache miss
// of a look-up can be prefetched.
class EdgeTimes {
 public:
  std::size_t size() const { return size_; }
  double operator[](Edge edge) const { return slots_[slot_of(edge)].time; }  // Or kNoTime.
  [[gnu::always_inline]] void prefetch(Edge edge) const { __builtin_prefetch(&slots_[home(edge)]); }

  void set(Edge edge, double time) {
    if (4 * size_ >= 3 * slots_.size()) move_to(2 * slots_.size());
    TimedEdge& slot = slots_[slot_of(edge)];
    size_ += slot.time == kNoTime;
    slot = {time, edge};
  }

  void erase(Edge edge) {
    std::size_t hole = slot_of(edge);
    if (slots_[hole].time == kNoTime) return;
    // Move up each entry that the hole would cut off from its home slot.
    for (std::size_t slot = wrapped(hole + 1); slots_[slot].time != kNoTime;
         slot = wrapped(slot + 1)) {
      if (wrapped(slot - home(slots_[slot].edge)) < wrapped(slot - hole)) continue;
      slots_[std::exchange(hole, slot)] = slots_[slot];
    }
    slots_[hole] = {};
    --size_;
  }

  void shrink() {
    if (slots_.size() > 8 * (size_ + kFewestSlots))
      move_to(std::bit_ceil(2 * size_ + kFewestSlots));
  }

  std::vector<TimedEdge> all() const {
    std::vector<TimedEdge> edges;
    edges.reserve(size_);
    std::ranges::copy_if(slots_, std::back_inserter(edges),
                         [](const TimedEdge& slot) { return slot.time != kNoTime; });
    return edges;
  }

 private:
  static constexpr std::size_t kFewestSlots = 16;

  std::size_t wrapped(std::size_t slot) const { return slot & (slots_.size() - 1); }
  std::size_t home(Edge edge) const {
    const std::uint64_t key = std::uint64_t{edge.low} << 32 | edge.high;
    const auto product = static_cast<__uint128_t>(key ^ key >> 29) * 0x9E3779B97F4A7C15U;
    return wrapped(static_cast<std::uint64_t>(product >> 64) ^ static_cast<std::uint64_t>(product));
  }
  std::size_t slot_of(Edge edge) const {
    std::size_t slot = home(edge);
    while (slots_[slot].time != kNoTime && slots_[slot].edge != edge) slot = wrapped(slot + 1);
    return slot;
  }

  void move_to(std::size_t slot_count) {
    std::vector<TimedEdge> old;
    resize_on_huge_pages(old, slot_count);
    old.swap(slots_);
    for (const TimedEdge& entry : old) {
      if (entry.time != kNoTime) slots_[slot_of(entry.edge)] = entry;
    }
  }

  std::vector<TimedEdge> slots_ = std::vector<TimedEdge>(kFewestSlots);  // A power of two.
  std::size_t size_ = 0;
};

}  // namespace parmce
