#pragma once

#include <memory>
#include <span>

#include "base/ids.hpp"
#include "dynamic/graph/side.hpp"

namespace parmce {

// Fibonacci hashing, which spreads consecutive numbers evenly over the high bits.
constexpr Vertex scrambled(Vertex v) {
  constexpr Vertex kGoldenRatio = 0x9e3779b1;
  return v * kGoldenRatio;
}

// Neighbours of one vertex, in three unsorted runs by what the batch does to their edge: kept,
// deleted, inserted. So the neighbours before the batch are contiguous, as are the changed ones.
struct Runs {
  std::span<const Vertex> all;
  Vertex kept = 0;  // The kept run ends at `kept`, and the deleted run at `old`.
  Vertex old = 0;

  std::span<const Vertex> run(Link link) const {
    const std::size_t begin = link == Link::kKept ? 0 : link == Link::kDeleted ? kept : old;
    const std::size_t end = link == Link::kKept ? kept : link == Link::kDeleted ? old : all.size();
    return all.subspan(begin, end - begin);
  }
  std::span<const Vertex> before() const { return all.first(old); }
  std::span<const Vertex> changed() const { return all.subspan(kept); }
};

// One vertex's neighbours on both sides of a batch, laid out as Runs. A long list is followed by a
// linear-probing hash table of positions, so that finding or changing one neighbour takes expected
// constant time even at a hub.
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
  // Prefetches enough of the list for the hardware prefetcher to take over.
  [[gnu::always_inline]] void prefetch_for_scan() const {
    for (Vertex line = 1; line <= 6; ++line)
      __builtin_prefetch(items_.get() + std::min(16 * line, size_));
  }
  // Prefetches the memory that finding or inserting `v` will touch.
  [[gnu::always_inline]] void prefetch_for(Vertex v) const {
    __builtin_prefetch(items_.get() + size_);
    __builtin_prefetch(indexed() ? slots() + home(v) : items_.get());
  }

  // The link to `v` must be kAbsent to append, kDeleted to restore, and kKept or kInserted to
  // erase.
  void append(Vertex v) {
    if (size_ == capacity_) grow();
    if (indexed()) slots()[free_slot_for(v)] = size_;
    items_[size_++] = v;
  }
  void restore(Vertex v) noexcept { swap_places(find(v), kept_++); }
  void erase(Vertex v) noexcept;

  // Ends the batch, and keeps only the neighbours on `side`.
  void settle(Side side) noexcept {
    if (side == Side::kBefore || old_ != kept_ || size_ == old_) drop_all_but(side);
    kept_ = old_ = size_;
  }

 private:
  // A list of up to this capacity has no hash table: scanning one cache line is as fast.
  static constexpr Vertex kUnindexed = 16;

  // The table has 2 * capacity slots, and so is at most half full. Empty slots hold kNoVertex.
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
