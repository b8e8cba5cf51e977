#pragma once

#include <algorithm>
#include <bit>
#include <cstring>
#include <span>

#include "base/ids.hpp"
#include "dynamic/graph/side.hpp"

namespace parmce {

inline constexpr Vertex kVerticesPerLine = 16;  // In a cache line.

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

// The capacities that a list can have. The first fits in place of a pointer. The others grow by a
// quarter, so little memory is spare, and with the allocator's 8 bytes are multiples of 16 bytes.
inline constexpr auto kListCapacities = [] {
  std::array<Vertex, 92> capacities{};
  std::uint64_t next = 2;
  for (Vertex& capacity : capacities) {
    capacity = std::min<std::uint64_t>(next, kNoVertex);
    next = (next + next / 4) / 4 * 4 + 6;
  }
  return capacities;
}();
static_assert(kListCapacities.back() == kNoVertex);

// One vertex's neighbours on both sides of a batch, laid out as Runs. A long list is followed by a
// linear-probing hash table of positions, so that finding or changing one neighbour takes expected
// constant time even at a hub.
class NeighborList {
 public:
  NeighborList() = default;
  explicit NeighborList(std::span<const Vertex> neighbors);
  NeighborList(NeighborList&& other) noexcept { swap(other); }
  NeighborList& operator=(NeighborList other) noexcept {
    swap(other);
    return *this;
  }
  ~NeighborList() {
    if (size_class_ != 0) delete[] storage_.outside;
  }

  Runs runs() const { return {{items(), size_}, kept_, old_}; }
  std::span<const Vertex> run(Link link) const { return runs().run(link); }
  std::size_t size() const { return size_; }
  std::size_t degree(Side side) const {
    return side == Side::kBefore ? old_ : size_ - (old_ - kept_);
  }
  Link link(Vertex v) const {
    const Vertex place = find(v);
    return static_cast<Link>(int{place >= kept_} + int{place >= old_} + int{place >= size_});
  }
  // Calls visit(v, link(v)) for each of the `vertices`.
  template <class Visit>
  void find_each(std::span<const Vertex> vertices, const Visit& visit) const {
    constexpr std::size_t kAtOnce = 32;
    while (!vertices.empty()) {
      const auto some = vertices.first(std::min(kAtOnce, vertices.size()));
      vertices = vertices.subspan(some.size());
      if (indexed()) {  // Overlap the cache misses: those on the slots, then those on the items.
        for (const Vertex v : some) __builtin_prefetch(slots() + home(v));
        for (const Vertex v : some) {
          const Vertex place = slots()[home(v)] ^ tag_of(v);
          __builtin_prefetch(items() + (place & -Vertex{place < size_}));
        }
      }
      for (const Vertex v : some) visit(v, link(v));
    }
  }
  [[gnu::always_inline]] void prefetch_first_lines() const {
    __builtin_prefetch(items());
    __builtin_prefetch(items() + std::min(kVerticesPerLine, size_));
  }
  // Prefetches the memory that finding or inserting `v` will touch.
  [[gnu::always_inline]] void prefetch_for(Vertex v) const {
    __builtin_prefetch(items() + size_);
    if (indexed()) return __builtin_prefetch(slots() + home(v));
    for (Vertex i = 0; i < size_; i += kVerticesPerLine) __builtin_prefetch(items() + i);
  }

  // The link to `v` must be kAbsent to append, kDeleted to restore, and kKept or kInserted to
  // erase.
  void append(Vertex v) {
    if (size_ == capacity()) grow();
    if (indexed()) add_to_index(v, size_);
    items()[size_++] = v;
  }
  void restore(Vertex v) noexcept { swap_places(find(v), kept_++); }
  void erase(Vertex v) noexcept;

  // Ends the batch, and keeps only the neighbours on `side`.
  void settle(Side side) noexcept {
    if (side == Side::kBefore || old_ != kept_ || size_ == old_) drop_all_but(side);
    kept_ = old_ = size_;
  }

 private:
  // A list of up to this capacity has no hash table: scanning it is as fast.
  static constexpr Vertex kUnindexed = 112;

  union Storage {
    std::array<Vertex, kListCapacities[0]> inside;
    Vertex* outside;
  };

  const Vertex* items() const {
    return size_class_ == 0 ? storage_.inside.data() : storage_.outside;
  }
  Vertex* items() { return size_class_ == 0 ? storage_.inside.data() : storage_.outside; }
  Vertex capacity() const { return kListCapacities[size_class_]; }

  // The table has 2 * capacity slots, and so is at most half full. Empty slots hold kNoVertex. The
  // others hold a place, and in the bits above it a tag, which spares most reads of a wrong item.
  bool indexed() const { return capacity() > kUnindexed; }
  Vertex* slots() const { return storage_.outside + capacity(); }
  Vertex tag_of(Vertex v) const { return std::uint64_t{v} << std::bit_width(capacity()); }
  Vertex place_in(std::size_t slot) const { return slots()[slot] & ~tag_of(kNoVertex); }
  std::size_t home(Vertex v) const { return std::uint64_t{scrambled(v)} * capacity() >> 31; }
  std::size_t after(std::size_t slot) const {
    return slot + 1 == 2 * std::size_t{capacity()} ? 0 : slot + 1;
  }
  std::size_t slot_of(Vertex v) const {
    std::size_t slot = home(v);
    for (const Vertex tag = tag_of(v); slots()[slot] != kNoVertex; slot = after(slot)) {
      const Vertex place = slots()[slot] ^ tag;
      if (place < capacity() && items()[place] == v) break;
    }
    return slot;
  }
  void add_to_index(Vertex v, Vertex place) {
    std::size_t slot = home(v);
    while (slots()[slot] != kNoVertex) slot = after(slot);
    slots()[slot] = tag_of(v) | place;
  }
  // The place of `v`, or else a number that is at least the size.
  Vertex find(Vertex v) const { return indexed() ? place_in(slot_of(v)) : scan_for(v); }
  Vertex scan_for(Vertex v) const {
    if (size_class_ == 0) return items()[0] == v ? 0 : items()[1] == v ? 1 : kNoVertex;
    using Four = std::int32_t __attribute__((vector_size(16)));
    Four found = {};  // One more than the place.
    for (Vertex i = 0; i < size_; i += 4) {
      const auto first = static_cast<std::int32_t>(std::min(i, capacity() - 4));
      const Four places = first + Four{0, 1, 2, 3};
      Four some;
      std::memcpy(&some, storage_.outside + first, sizeof some);
      found |= (some == std::int32_t(v)) & (places < std::int32_t(size_)) & (places + 1);
    }
    return (found[0] | found[1] | found[2] | found[3]) - 1;
  }

  void swap(NeighborList& other) noexcept;
  void grow();
  void drop_all_but(Side side) noexcept;
  bool move_to(std::span<const Vertex> neighbors, std::size_t room) noexcept;
  void swap_places(Vertex a, Vertex b) noexcept;
  void remove(Vertex place) noexcept;

  Storage storage_{};
  Vertex kept_ = 0;  // Where each run ends.
  Vertex old_ = 0;
  Vertex size_ = 0;
  std::uint8_t size_class_ = 0;
};

}  // namespace parmce
