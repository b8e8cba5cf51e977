#pragma once

#include <memory>
#include <span>

#include "base/ids.hpp"

namespace parmce {

// The graph as it was before the batch under way, or as it will be after.
enum class Side : std::uint8_t { kBefore, kAfter };

constexpr Side other(Side side) { return side == Side::kBefore ? Side::kAfter : Side::kBefore; }

// What the batch under way does to a pair of vertices.
enum class Link : std::uint8_t { kKept, kDeleted, kInserted, kAbsent };

// The edges that one side has and the other lacks.
constexpr Link only_on(Side side) {
  return side == Side::kBefore ? Link::kDeleted : Link::kInserted;
}

constexpr bool is_edge(Link link, Side side) {
  return link == Link::kKept || link == only_on(side);
}

// One vertex's neighbours on both sides of a batch, in three unsorted runs: kept, deleted and
// inserted. A long list has a hash table of places behind it, so that finding or changing one
// neighbour takes constant time even at a hub.
class NeighborList {
 public:
  NeighborList() = default;
  explicit NeighborList(std::span<const Vertex> neighbors);

  std::span<const Vertex> run(Link link) const {
    const Vertex begin = link == Link::kKept ? 0 : link == Link::kDeleted ? kept_ : old_;
    const Vertex end = link == Link::kKept ? kept_ : link == Link::kDeleted ? old_ : size_;
    return {items_.get() + begin, items_.get() + end};
  }
  std::size_t degree(Side side) const {
    return side == Side::kBefore ? old_ : size_ - (old_ - kept_);
  }
  Link link(Vertex v) const {
    const Vertex place = find(v);
    return static_cast<Link>(int{place >= kept_} + int{place >= old_} + int{place >= size_});
  }
  [[gnu::always_inline]] void prefetch() const { __builtin_prefetch(items_.get()); }

  // These two need `v` not to be, and to be, a neighbour after the batch so far. Call `make_room`
  // before `insert`, which then cannot fail.
  void insert(Vertex v) noexcept;
  void erase(Vertex v) noexcept;
  void make_room();

  // Ends the batch, with the neighbours of `side`.
  void settle(Side side) noexcept;

 private:
  static constexpr Vertex kUnindexed = 16;  // A cache line: no slower to read than a hash table.

  // The table has two slots for each place, and so is at most half full. Empty ones hold kNoVertex.
  bool indexed() const { return capacity_ > kUnindexed; }
  Vertex* slots() const { return items_.get() + capacity_; }
  std::size_t home(Vertex v) const {
    constexpr Vertex kGoldenRatio = 0x9e3779b1;
    return std::uint64_t{static_cast<Vertex>(v * kGoldenRatio)} * capacity_ >> 31;
  }
  std::size_t after(std::size_t slot) const {
    return slot + 1 == 2 * std::size_t{capacity_} ? 0 : slot + 1;
  }
  std::size_t slot_of(Vertex v) const {
    std::size_t slot = home(v);
    while (slots()[slot] != kNoVertex && items_[slots()[slot]] != v) slot = after(slot);
    return slot;
  }
  Vertex find(Vertex v) const {
    if (indexed()) return slots()[slot_of(v)];
    Vertex place = kNoVertex;
    for (Vertex i = 0; i < size_; ++i) place = items_[i] == v ? i : place;
    return place;
  }

  bool move_to(std::span<const Vertex> neighbors, std::size_t capacity) noexcept;
  void swap_places(Vertex a, Vertex b) noexcept;
  void remove(Vertex place) noexcept;

  std::unique_ptr<Vertex[]> items_;
  Vertex capacity_ = 0;
  Vertex kept_ = 0;  // Where each run ends.
  Vertex old_ = 0;
  Vertex size_ = 0;
};

}  // namespace parmce
