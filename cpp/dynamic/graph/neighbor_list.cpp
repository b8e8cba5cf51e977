#include "dynamic/graph/neighbor_list.hpp"

#include <algorithm>
#include <new>

#include "graph/build/limits.hpp"

namespace parmce {
namespace {

constexpr std::size_t kLeastRoom = 4;

}  // namespace

NeighborList::NeighborList(std::span<const Vertex> neighbors)
    : kept_(neighbors.size()), old_(kept_), size_(kept_) {
  // With a little spare capacity, the first batches need not copy every list that they touch.
  if (size_ != 0 && !move_to(neighbors, size_ + size_ / 8 + 2)) throw std::bad_alloc();
}

bool NeighborList::move_to(std::span<const Vertex> neighbors, std::size_t capacity) noexcept {
  capacity = std::min<std::size_t>(capacity, kMaxVertices);
  const std::size_t slot_count = capacity > kUnindexed ? 2 * capacity : 0;
  std::unique_ptr<Vertex[]> items(new (std::nothrow) Vertex[capacity + slot_count]);
  if (!items) return false;
  std::ranges::copy(neighbors, items.get());
  items_ = std::move(items);
  capacity_ = capacity;
  std::fill_n(slots(), slot_count, kNoVertex);
  for (Vertex place = 0; indexed() && place < size_; ++place) {
    slots()[free_slot_for(items_[place])] = place;
  }
  return true;
}

void NeighborList::grow() {
  if (!move_to({items_.get(), size_}, std::max(kLeastRoom, 2 * std::size_t{size_}))) {
    throw std::bad_alloc();
  }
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
  if (capacity_ > kUnindexed && size_ < capacity_ / 4) {
    move_to({items_.get(), size_}, 2 * std::size_t{size_} + kLeastRoom);
  }
}

void NeighborList::swap_places(Vertex a, Vertex b) noexcept {
  if (indexed()) std::swap(slots()[slot_of(items_[a])], slots()[slot_of(items_[b])]);
  std::swap(items_[a], items_[b]);
}

// Removes the neighbour at `place`, and moves the last neighbour there.
void NeighborList::remove(Vertex place) noexcept {
  swap_places(place, --size_);
  if (!indexed()) return;
  // Backward-shift deletion: move up each entry that the hole would cut off from its home slot.
  std::size_t hole = slot_of(items_[size_]);
  for (std::size_t slot = after(hole); slots()[slot] != kNoVertex; slot = after(slot)) {
    const std::size_t wanted = home(items_[slots()[slot]]);
    if (slot - wanted < slot - hole) continue;  // Unsigned, so both wrap round alike.
    slots()[hole] = slots()[slot];
    hole = slot;
  }
  slots()[hole] = kNoVertex;
}

}  // namespace parmce
