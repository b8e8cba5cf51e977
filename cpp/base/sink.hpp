// Where a search sends the cliques it finds. This is all that `search` and `io` know of each other.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <utility>
#include <vector>

#include "base/bits.hpp"

namespace parmce {

// Cliques that were found together. Each is all of `shared`, and the members of `optional` that one
// word of `choices` picks. A sink can prepare the vertices once for the whole family.
struct CliqueFamily {
  std::span<const Vertex> shared;    // In any order.
  std::span<const Vertex> optional;  // At most 64. Ascending, unless the sink `has_own_order`.
  std::span<const Word> choices;

  // The family of a single clique.
  static CliqueFamily of(std::span<const Vertex> clique) {
    static constexpr Word kNothingMore = 0;
    return {clique, {}, {&kNothingMore, 1}};
  }

  // Appends one clique's members, ascending. `shared` must have been sorted.
  template <class List>
  void append_members(Word choice, List& members) const {
    auto next = shared.begin();
    for (const std::size_t i : Members(choice)) {
      for (; next != shared.end() && *next < optional[i]; ++next) members.push_back(*next);
      members.push_back(optional[i]);
    }
    members.insert(members.end(), next, shared.end());
  }

  // The same family with `shared` sorted, in `storage`.
  CliqueFamily sorted(std::vector<Vertex>& storage) const {
    storage.assign(shared.begin(), shared.end());
    std::sort(storage.begin(), storage.end());
    return {storage, optional, choices};
  }
};

// Sorts a family's optional members, and moves the bits of its choices to match.
template <class Less>
void sort_optional(std::span<Vertex> optional, std::span<Word> choices, Less less) {
  std::array<Vertex, kWordBits> before;
  std::ranges::copy(optional, before.begin());
  std::ranges::sort(optional, less);
  std::array<Word, kWordBits> moved{};
  for (std::size_t i = 0; i < optional.size(); ++i) {
    moved[i] = bit_of(std::ranges::lower_bound(optional, before[i], less) - optional.begin());
  }
  for (Word& choice : choices) {
    for (const std::size_t i : Members(std::exchange(choice, 0))) choice |= moved[i];
  }
}

// Make one inside the arena that will call it: its threads do so at the same time.
class CliqueSink {
 public:
  virtual ~CliqueSink() = default;
  virtual void take(const CliqueFamily& family) = 0;
  // Each thread calls this about once a millisecond, so that rare cliques need not wait.
  virtual void tick() {}
  // Called once, by whoever started the search, after every thread has left it.
  virtual void finish() {}

  // It orders the members by something other than their numbers, so nobody need sort by those.
  bool has_own_order = false;
};

// Sends `shared` with each one of `lasts`.
inline void send_with_each(CliqueSink& sink, std::span<const Vertex> shared,
                           std::span<const Vertex> lasts) {
  static constexpr auto kEachAlone = [] {
    std::array<Word, kWordBits> choices{};
    for (std::size_t i = 0; i < kWordBits; ++i) choices[i] = bit_of(i);
    return choices;
  }();
  while (!lasts.empty()) {
    // A search order may have left the names out of order, and a sink wants them ascending.
    const auto some = lasts.first(std::min(lasts.size(), kWordBits));
    const std::size_t ascending =
        sink.has_own_order ? some.size() : std::ranges::is_sorted_until(some) - some.begin();
    sink.take({shared, some.first(ascending), std::span(kEachAlone).first(ascending)});
    lasts = lasts.subspan(ascending);
  }
}

// For a family whose columns may have been put in another order, such as for colouring.
inline void send_in_order(CliqueSink& sink, std::span<const Vertex> shared,
                          std::span<const Vertex> columns, std::span<Word> choices) {
  if (sink.has_own_order || std::ranges::is_sorted(columns)) {
    return sink.take({shared, columns, choices});
  }
  std::array<Vertex, kWordBits> sorted;
  const std::span optional(sorted.begin(), std::ranges::copy(columns, sorted.begin()).out);
  sort_optional(optional, choices, std::less());
  sink.take({shared, optional, choices});
}

}  // namespace parmce
