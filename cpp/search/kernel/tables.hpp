// Eight candidates have 256 subsets, so any collection of those subsets fits in 256 bits, and
// "for every subset" is one vector operation. Bit s stands for the subset whose members are the
// bits of s.
#pragma once

#include <array>
#include <bit>

#include "base/bits.hpp"

namespace parmce {

inline constexpr std::size_t kTableCandidates = 8;
inline constexpr std::size_t kTableSubsets = 1 << kTableCandidates;
inline constexpr std::size_t kTableWords = kTableSubsets / kWordBits;

struct alignas(32) SubsetTable {
  std::array<Word, kTableWords> words{};
};

template <std::size_t kCount, class Holds>
constexpr auto make_tables(Holds holds) noexcept {
  std::array<SubsetTable, kCount> tables{};
  for (unsigned i = 0; i < kCount; ++i) {
    for (unsigned subset = 0; subset < kTableSubsets; ++subset) {
      if (holds(i, subset)) tables[i].words[subset / kWordBits] |= bit_of(subset);
    }
  }
  return tables;
}

inline const auto kSubsetsOf =
    make_tables<kTableSubsets>([](unsigned set, unsigned subset) { return (subset & ~set) == 0; });

// Defined apart, or GCC would rebuild each entry from constants at every leaf.
[[gnu::visibility("hidden")]] extern const std::array<SubsetTable, kTableCandidates> kSubsetsWith;

inline const auto kSubsetsOfAtLeast = make_tables<kTableCandidates + 2>(
    [](int size, unsigned subset) { return portable_popcount(subset) >= size; });

// For counting by size, the subsets have another order, in which those of a size lie together.
struct SubsetGroup {
  unsigned word, first, count, size;
};
inline constexpr std::array<SubsetGroup, 9> kSubsetGroups = {{{0, 0, 8, 1},
                                                              {0, 8, 56, 3},
                                                              {1, 0, 64, 4},
                                                              {2, 0, 6, 4},
                                                              {2, 7, 1, 8},
                                                              {2, 8, 56, 5},
                                                              {3, 0, 28, 2},
                                                              {3, 28, 8, 7},
                                                              {3, 36, 28, 6}}};

struct GroupedSubsets {  // The empty subset has no bit.
  std::array<SubsetTable, kTableSubsets> of;
  std::array<SubsetTable, kTableCandidates> without;
};
[[gnu::visibility("hidden")]] extern const GroupedSubsets kGroupedSubsets;

// For each mask of eight lanes, the numbers of its set lanes, packed to the front, a byte each.
inline const auto kKeptLanes = []() noexcept {
  std::array<Word, 256> lanes{};
  for (unsigned mask = 0; mask < lanes.size(); ++mask) {
    for (int lane = 7; lane >= 0; --lane) {
      if ((mask >> lane & 1) != 0) lanes[mask] = lanes[mask] << 8 | lane;
    }
  }
  return lanes;
}();

// For any two nibbles, how many bits both have.
alignas(16) inline const auto kBitsInCommon = []() noexcept {
  std::array<std::array<std::uint8_t, 16>, 16> bits{};
  for (unsigned both = 0; both < 256; ++both) {
    bits[both / 16][both % 16] = portable_popcount(both / 16 & both % 16);
  }
  return bits;
}();

}  // namespace parmce
