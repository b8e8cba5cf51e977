#pragma once

#include <algorithm>
#include <bit>
#include <cstring>
#include <string_view>
#include <utility>
#include <vector>

#include "base/errors.hpp"
#include "base/ids.hpp"
#include "graph/build/limits.hpp"

namespace parmce {

// Finds a label's number, for the readers of graphs and of streams alike. It is a hash table with
// open addressing, whose entries hold the number beside the text, so that a look-up has only two
// cache misses.
class LabelIndex {
 public:
  using Entry = std::uint32_t;  // A place in `entries_`, and never 0.

  // The index uses only the low 32 bits.
  static std::uint64_t hash(std::string_view label) {
    const auto mix = [](std::uint64_t value) {
      const auto product = static_cast<__uint128_t>(value) * 0x9E3779B97F4A7C15U;
      return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
    };
    const char* const text = label.data();
    const std::size_t size = label.size();
    std::uint64_t hash = mix(size);
    if (size >= 8) {
      for (std::size_t i = 0; i + 8 < size; i += 8)
        hash = mix(hash ^ load<std::uint64_t>(text + i));
      hash ^= load<std::uint64_t>(text + size - 8);
    } else if (size >= 4) {
      hash ^= std::uint64_t{load<std::uint32_t>(text)} << 32 | load<std::uint32_t>(text + size - 4);
    } else {
      for (const char c : label) hash = std::rotl(hash, 8) ^ static_cast<unsigned char>(c);
    }
    return mix(mix(hash));
  }

  // Call it before adding so many more labels.
  void make_room(std::size_t more) {
    const std::size_t labels = size_ + more;
    const std::size_t needed = labels + labels / 2 + 1;  // At most two thirds full.
    if (needed > slots_.size()) grow(std::bit_ceil(needed));
  }

  // A label that is new gets `next_number()`.
  template <class NextNumber>
  Entry find_or_add(std::string_view label, std::uint32_t hash, const NextNumber& next_number) {
    for (std::size_t i = probe(hash, hash);; i = probe(i + 1, hash)) {
      if (slots_[i].entry == 0) slots_[i] = {hash, add(label, next_number())};
      if (is_same(text(slots_[i].entry), label)) return slots_[i].entry;
    }
  }

  Vertex number(Entry entry) const { return entries_[entry]; }
  std::string_view text(std::size_t entry) const {
    return {reinterpret_cast<const char*>(entries_.data() + entry + 2), entries_[entry + 1]};
  }

  // The two stages of a look-up, for a caller that overlaps many. They must be inlined: GCC takes
  // a function that only prefetches for one without effect, and drops the call.
  [[gnu::always_inline]] void prefetch_slot(std::uint32_t hash) const {
    __builtin_prefetch(&slots_[hash & (slots_.size() - 1)]);
  }
  [[gnu::always_inline]] void prefetch_entry(std::uint32_t hash, std::size_t label_size) const {
    const std::size_t entry = slots_[probe(hash, hash)].entry;
    __builtin_prefetch(&entries_[entry]);
    __builtin_prefetch(&entries_[std::min(entry + 2 + label_size / 4, entries_.size() - 1)]);
  }

  // Frees the hash table, and keeps the entries.
  void stop_finding() { slots_ = std::vector<Slot>(); }

  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t i = 1; i < entries_.size(); i += entry_words(entries_[i + 1]))
      visit(entries_[i], text(i));
  }

 private:
  struct Slot {
    std::uint32_t hash;
    Entry entry;  // 0 in an empty slot.
  };

  template <class T>
  static T load(const char* bytes) {
    T value;
    std::memcpy(&value, bytes, sizeof value);
    return value;
  }

  // memcmp reads whole vectors, and so waits for the cache line after a short label too.
  static bool is_same(std::string_view a, std::string_view b) {
    using Half = std::uint32_t;
    const std::size_t size = a.size();
    if (size != b.size() || size < sizeof(Half) || size > 2 * sizeof(Half)) return a == b;
    const std::size_t last = size - sizeof(Half);
    return load<Half>(&a.front()) == load<Half>(&b.front()) &&
           load<Half>(a.data() + last) == load<Half>(b.data() + last);
  }

  static std::size_t entry_words(std::size_t label_size) { return 2 + (label_size + 3) / 4; }

  // The first slot from `i` on that is empty or has this hash.
  std::size_t probe(std::size_t i, std::uint32_t hash) const {
    const std::size_t mask = slots_.size() - 1;
    while (slots_[i & mask].entry != 0 && slots_[i & mask].hash != hash) ++i;
    return i & mask;
  }

  Entry add(std::string_view label, Vertex number) {
    const std::size_t entry = entries_.size();
    if (number >= kMaxVertices || entry > std::numeric_limits<Entry>::max())
      throw InputError(kManyVertices);
    entries_.resize(entry + entry_words(label.size()));
    entries_[entry] = number;
    entries_[entry + 1] = label.size();
    std::ranges::copy(label, reinterpret_cast<char*>(entries_.data() + entry + 2));
    ++size_;
    return static_cast<Entry>(entry);
  }

  void grow(std::size_t slot_count) {
    const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(slot_count));
    const std::size_t mask = slot_count - 1;
    for (const Slot slot : old) {
      if (slot.entry == 0) continue;
      std::size_t i = slot.hash & mask;
      while (slots_[i].entry != 0) i = (i + 1) & mask;
      slots_[i] = slot;
    }
  }

  std::vector<Slot> slots_;
  std::size_t size_ = 0;
  // For each label: its number, its size, and its text padded to whole words.
  std::vector<std::uint32_t> entries_ = std::vector<std::uint32_t>(1);
};

}  // namespace parmce
