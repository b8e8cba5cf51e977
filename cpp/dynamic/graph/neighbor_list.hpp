#pragma once

#include <memory>
#include <span>

#include "base/ids.hpp"
#include "dynamic/graph/side.hpp"

namespace parmce {

// Spreads numbers evenly over the high bits.
constexpr Vertex scrambled(Vertex v) {
  constexpr Vertex kGoldenRatio = 0x9e3779b1;
  return v * kGoldenRatio;
}

// Vertices in three unsorted runs, by their link to another: kept, deleted and inserted.
struct Runs {
  std::span<const Vertex> all;
  Vertex kept = 0;  // Where the first two runs end.
  Vertex old = 0;

  std::span<const Vertex> run(Link link) const {
    const std::size_t begin = link == Link::kKept ? 0 : link == Link::kDeleted ? kept : old;
    const std::size_t end = link == Link::kKept ? kept : link == Link::kDeleted ? old : all.size();
    return all.subspan(begin, end - begin);
  }
  std::span<const Vertex> before() const { return all.first(old); }
  std::span<const Vertex> changed() const { return all.subspan(kept); }
};

// One vertex's neighbours on both sides of a batch. A long list has a hash table of places behind
// it, so that finding or changing one neighbour takes constant time even at a hub.
class NeighborList {
 public:
  NeighborList() = default;
  explicit NeighborList(std::span<const Vertex> neighbors);

  Runs runs() const { return {{items_.get(), size_}, kept_, old_}; }
  std::span<const Vertex> run(Link link) const { return runs().run(link); }
  std::size_t size() const { return size_; }
  std::size_t degree(Side side) const {
    return side == Side::kBefore ? old_ : size_ - (old_ - kept_);
  }
  Link link(Vertex v) const {
    const Vertex place = find(v);
    return static_cast<Link>(int{place >= kept_} + int{place >= old_} + int{place >= size_});
  }
  [[gnu::always_inline]] void prefetch() const { __builtin_prefetch(items_.get()); }
  // Enough for the CPU to take over.
  [[gnu::always_inline]] void prefetch_for_scan() const {
    for (Vertex line = 1; line <= 6; ++line)
      __builtin_prefetch(items_.get() + std::min(16 * line, size_));
  }
  // What finding or inserting `v` will touch.
  [[gnu::always_inline]] void prefetch_for(Vertex v) const {
    __builtin_prefetch(items_.get() + size_);
    __builtin_prefetch(indexed() ? slots() + home(v) : items_.get());
  }

  // These three need the link to `v` to be absent, deleted, and an edge after the batch so far.
  void append(Vertex v) {
    if (size_ == capacity_) grow();
    if (indexed()) slots()[free_slot_for(v)] = size_;
    items_[size_++] = v;
  }
  void restore(Vertex v) noexcept { swap_places(find(v), kept_++); }
  void erase(Vertex v) noexcept;

  // Ends the batch, with the neighbours of `side`.
  void settle(Side side) noexcept {
    if (side == Side::kBefore || old_ != kept_ || size_ == old_) drop_all_but(side);
    kept_ = old_ = size_;
  }

 private:
  static constexpr Vertex kUnindexed = 16;  // A cache line: no slower to read than a hash table.

  // The table has two slots for each place, and so is at most half full. Empty ones hold kNoVertex.
  bool indexed() const { return capacity_ > kUnindexed; }
  Vertex* slots() const { return items_.get() + capacity_; }
  std::size_t home(Vertex v) const { return std::uint64_t{scrambled(v)} * capacity_ >> 31; }
  std::size_t after(std::size_t slot) const {
    return slot + 1 == 2 * std::size_t{capacity_} ? 0 : slot + 1;
  }
  std::size_t slot_of(Vertex v) const {
    std::size_t slot = home(v);
    while (slots()[slot] != kNoVertex && items_[slots()[slot]] != v) slot = after(slot);
    return slot;
  }
  std::size_t free_slot_for(Vertex v) const {
    std::size_t slot = home(v);
    while (slots()[slot] != kNoVertex) slot = after(slot);
    return slot;
  }
  Vertex find(Vertex v) const {
    if (indexed()) return slots()[slot_of(v)];
    Vertex place = kNoVertex;
    for (Vertex i = 0; i < size_; ++i) place = items_[i] == v ? i : place;
    return place;
  }

  void grow();
  void drop_all_but(Side side) noexcept;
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
