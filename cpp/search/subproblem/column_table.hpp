// Which column a vertex has in the subproblem that is being built: from 1 up, or 0 for none. Each
// thread has tables of its own, and reads one for every list entry that it scans.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "base/ids.hpp"
#include "base/memory/zeroed.hpp"

namespace parmce {

// An entry for every vertex.
template <class Column>
class DirectColumns {
 public:
  explicit DirectColumns(std::size_t vertex_count) : column_(vertex_count) {}

  void assign(std::span<const Vertex> candidates) {
    auto* const column = &column_[0];
    for (std::size_t i = 0; i < candidates.size(); ++i) column[candidates[i]] = i + 1;
  }

  void erase(std::span<const Vertex> candidates) {
    auto* const column = &column_[0];
    for (const Vertex u : candidates) column[u] = 0;
  }

  // A function from vertex to column, by value so that a loop keeps it in registers.
  auto finder() const {
    return [column = &column_[0]](Vertex u) -> std::size_t { return column[u]; };
  }

 private:
  Zeroed<Column> column_;
};

// A hash table that fits the L1 cache, however large the graph. Its hash function changes until no
// two candidates collide, so a lookup needs no branch. The hash is one to one: its high bits choose
// the slot, which holds the other bits and then the column.
class HashedColumns {
 public:
  static constexpr std::uint32_t kMostCandidates = 128;  // Then one hash function in three fits.

  void assign(std::span<const Vertex> candidates) {
    for (std::uint32_t placed = 0; placed < candidates.size();) {
      const std::uint32_t hash = candidates[placed] * multiplier_;
      if (std::uint32_t& slot = slots_[hash >> kTagBits]; slot == 0) {
        slot = hash << kSlotBits | ++placed;
      } else {
        erase(candidates.first(std::exchange(placed, 0)));
        multiplier_ *= kNextMultiplier;
      }
    }
  }

  void erase(std::span<const Vertex> candidates) {
    for (const Vertex u : candidates) slots_[u * multiplier_ >> kTagBits] = 0;
  }

  auto finder() const {
    return [slots = slots_.data(), multiplier = multiplier_](Vertex u) -> std::size_t {
      const std::uint32_t hash = u * multiplier;
      const std::uint32_t column = slots[hash >> kTagBits] ^ hash << kSlotBits;
      return column & -std::uint32_t{column <= kMostCandidates};  // `?:` would become a branch.
    };
  }

 private:
  static constexpr int kSlotBits = 13;
  static constexpr int kTagBits = 32 - kSlotBits;
  // It is 5 modulo 8, so its powers are odd and repeat only after 2^30.
  static constexpr std::uint32_t kNextMultiplier = 0x9e3779b5;

  std::uint32_t multiplier_ = kNextMultiplier;
  std::vector<std::uint32_t> slots_ = std::vector<std::uint32_t>(1 << kSlotBits);
};

}  // namespace parmce
