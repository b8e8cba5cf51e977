#include "dynamic/graph/neighbor_list.hpp"

#include <algorithm>
#include <new>

namespace parmce {

NeighborList::NeighborList(std::span<const Vertex> neighbors)
    : kept_(neighbors.size()), old_(kept_), size_(kept_) {
  // With a little spare capacity, the first batches need not copy every list that they touch.
  if (size_ != 0 && !move_to(neighbors, std::size_t{size_} + size_ / 16)) throw std::bad_alloc();
}

void NeighborList::swap(NeighborList& other) noexcept {
  std::swap(storage_, other.storage_);
  std::swap(kept_, other.kept_);
  std::swap(old_, other.old_);
  std::swap(size_, other.size_);
  std::swap(size_class_, other.size_class_);
}

bool NeighborList::move_to(std::span<const Vertex> neighbors, std::size_t room) noexcept {
  std::uint8_t size_class = 0;
  while (kListCapacities[size_class] < std::min<std::size_t>(room, kNoVertex)) ++size_class;
  const std::size_t capacity = kListCapacities[size_class];
  const std::size_t slot_count = capacity > kUnindexed ? 2 * capacity : 0;
  Storage storage{};
  Vertex* first = storage.inside.data();
  if (size_class != 0) first = storage.outside = new (std::nothrow) Vertex[capacity + slot_count];
  if (first == nullptr) return false;
  std::ranges::copy(neighbors, first);
  if (size_class_ != 0) delete[] storage_.outside;
  storage_ = storage;
  size_class_ = size_class;
  if (!indexed()) return true;
  std::fill_n(slots(), slot_count, kNoVertex);
  for (Vertex place = 0; place < size_; ++place) add_to_index(items()[place], place);
  return true;
}

void NeighborList::grow() {
  if (!move_to({items(), size_}, std::size_t{size_} + 1)) throw std::bad_alloc();
}

void NeighborList::erase(Vertex v) noexcept {
  const Vertex place = find(v);
  place < kept_ ? swap_places(place, --kept_) : remove(place);
}

void NeighborList::drop_all_but(Side side) noexcept {
  if (side == Side::kBefore) {
    while (size_ > old_) remove(size_ - 1);
  } else {
    while (old_ > kept_) remove(--old_);
  }
  // Shrink, so that under a time window memory follows the current graph and not its peak.
  if (size_ == 0) *this = {};
  constexpr Vertex kNeverShrunk = 16;
  if (capacity() > kNeverShrunk && size_ < capacity() / 4) {
    move_to({items(), size_}, 2 * std::size_t{size_});
  }
}

void NeighborList::swap_places(Vertex a, Vertex b) noexcept {
  if (indexed()) {
    for (const std::size_t slot : {slot_of(items()[a]), slot_of(items()[b])})
      slots()[slot] ^= a ^ b;
  }
  std::swap(items()[a], items()[b]);
}

// Removes the neighbour at `place`, and moves the last neighbour there.
void NeighborList::remove(Vertex place) noexcept {
  swap_places(place, --size_);
  if (!indexed()) return;
  // Backward-shift deletion: move up each entry that the hole would cut off from its home slot.
  std::size_t hole = slot_of(items()[size_]);
  for (std::size_t slot = after(hole); slots()[slot] != kNoVertex; slot = after(slot)) {
    const std::size_t wanted = home(items()[place_in(slot)]);
    if (slot - wanted < slot - hole) continue;  // Unsigned, so both wrap round alike.
    slots()[hole] = slots()[slot];
    hole = slot;
  }
  slots()[hole] = kNoVertex;
}

}  // namespace parmce
