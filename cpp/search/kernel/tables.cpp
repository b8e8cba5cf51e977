#include "search/kernel/tables.hpp"

namespace parmce {

const std::array<SubsetTable, kTableCandidates> kSubsetsWith = make_tables<kTableCandidates>(
    [](unsigned member, unsigned subset) { return (subset >> member & 1) != 0; });

// NOLINTNEXTLINE(bugprone-throwing-static-initialization): the compiler makes it.
constinit const GroupedSubsets kGroupedSubsets = [] {
  GroupedSubsets tables{};
  std::array<unsigned, kTableCandidates + 1> last_of_size{};
  for (const auto [word, first, count, size] : kSubsetGroups) {
    for (unsigned bit = first; bit < first + count; ++bit) {
      unsigned& subset = last_of_size[size];
      while (std::popcount(++subset) != static_cast<int>(size)) {
      }
      for (unsigned set = subset; set < kTableSubsets; set = (set + 1) | subset) {
        tables.of[set].words[word] |= bit_of(bit);
      }
      for (unsigned member = 0; member < kTableCandidates; ++member) {
        if ((subset >> member & 1) == 0) tables.without[member].words[word] |= bit_of(bit);
      }
    }
  }
  return tables;
}();

}  // namespace parmce
