#pragma once

#include <array>
#include <utility>
#include <vector>

#include "base/ids.hpp"

namespace parmce {

// A direct-mapped cache of the tallies of components: a slot holds the last one that hashed to it.
// Keys are compared in full, so a collision cannot give a wrong count. When the cache outgrows its
// memory it keeps only the latest few, which a long chain of components needs if it is not to start
// all over. Not thread-safe: make one for each thread.
template <class Tally>
class ComponentCache {
 public:
  explicit ComponentCache(std::size_t max_bytes) : max_bytes_(max_bytes) {}

  const Tally* find(const std::vector<Word>& key) const {
    const Slot& slot = slots_[place(key)];
    return slot.key == key ? &slot.tally : nullptr;
  }

  void store(const std::vector<Word>& key, const Tally& tally) {
    // The table grows with use, so a search that seldom counts by components pays little for it.
    if (++stores_ > slots_.size() && 4 * slots_.size() * kBytesPerSlot <= max_bytes_) {
      reset(4 * slots_.size());
    } else if (bytes_ > max_bytes_ / 2) {
      reset(slots_.size());
    }
    Slot& slot = slots_[latest_[stores_ % latest_.size()] = place(key)];
    bytes_ -= slot.heap_bytes();
    slot.key = key;
    slot.tally = tally;
    bytes_ += slot.heap_bytes();
  }

  std::vector<Word> scratch_key;  // For building a key without allocating.

 private:
  struct Slot {
    std::vector<Word> key;
    Tally tally;
    std::size_t heap_bytes() const { return key.capacity() * sizeof(Word) + tally.heap_bytes(); }
  };

  static constexpr std::size_t kBytesPerSlot = 1024;  // Generous, so that resets are rare.

  std::size_t place(const std::vector<Word>& key) const {
    Word hash = 0;
    for (const Word word : key) hash = (hash ^ hash >> 32 ^ word) * 0x9e3779b97f4a7c15;
    return ((hash ^ hash >> 32) * 0x9e3779b97f4a7c15 >> 32) & (slots_.size() - 1);
  }

  void reset(std::size_t slots) {
    std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(slots));
    bytes_ = 0;
    for (std::size_t& at : latest_) {
      Slot kept = std::exchange(old[at], {});
      if (kept.key.empty()) continue;
      at = place(kept.key);
      bytes_ += kept.heap_bytes() - slots_[at].heap_bytes();
      slots_[at] = std::move(kept);
    }
  }

  std::size_t max_bytes_;
  std::size_t bytes_ = 0;
  std::size_t stores_ = 0;
  std::array<std::size_t, 16> latest_{};  // Their places.
  std::vector<Slot> slots_ = std::vector<Slot>(4);
};

}  // namespace parmce
