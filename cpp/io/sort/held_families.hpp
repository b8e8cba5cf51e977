// Cliques wait to be sorted in the families that they were found in, at a word each. Of two maximal
// cliques, the earlier is the one with the first vertex that is not in both. So a family is put in
// order by sorting its words, and is then a source to merge. Where one clique is within another
// that rule may fail, and the cliques wait alone.
#pragma once

#include "base/memory/buffer.hpp"
#include "base/sink.hpp"
#include "io/sort/order.hpp"

namespace parmce {

class FamilyCursor : public Cursor {
 public:
  bool advance() {
    if (next_ == end_) return false;
    if (started_) {
      spell_from(std::countr_zero(next_[-1] ^ next_[0]), *next_);
    } else if (shared_count_ + optional_count_ != 0) {
      spell_from(0, *next_, /*is_first=*/true);
    }
    started_ = true;
    ++next_;
    return true;
  }

 private:
  friend class HeldFamilies;

  // A member's place is the number of shared and of chosen vertices before it.
  void spell_from(std::size_t bit, Word choice, bool is_first = false) {
    const Vertex* const optional = members - 2 * (shared_count_ + optional_count_) - 1;
    const Vertex* const shared_before = optional + optional_count_;  // And one for the end.
    const Vertex* const shared = shared_before + optional_count_ + 1;
    const Vertex* const optional_before = shared + shared_count_;
    Vertex* const out = members;
    const Vertex shared_count = shared_count_;
    const Vertex first_shared =
        is_first ? 0 : shared_before[std::min<std::size_t>(bit, optional_count_)];
    Vertex chosen = portable_popcount(choice & low_bits(bit));
    common = first_shared + chosen;
    for (Word rest = choice & ~low_bits(bit); rest != 0; rest &= rest - 1) {
      const int i = std::countr_zero(rest);
      out[shared_before[i] + chosen++] = optional[i];
    }
    for (Vertex i = first_shared; i < shared_count; ++i) {
      out[i + portable_popcount(choice & low_bits(optional_before[i]))] = shared[i];
    }
    size = shared_count + chosen;
    out[shared_count + chosen] = kNoVertex;
  }

  const Word* next_ = nullptr;
  const Word* end_ = nullptr;
  Vertex shared_count_ = 0;  // Both are 0 for a lone clique, which is spelled already.
  std::uint8_t optional_count_ = 0;
  bool started_ = false;
};

class HeldFamilies {
 public:
  template <class Order>
  void add(const CliqueFamily& family, const Order& order);

  // They are valid until the next change, and can be run through once.
  void append_cursors(std::vector<FamilyCursor>& cursors);
  void clear();

  std::size_t bytes() const;  // With what a merge of them takes.

 private:
  struct Family {
    std::size_t members;  // In `vertices_`. Its tables lie just before.
    Vertex choices;
    Vertex shared;  // For a lone clique, its size.
    std::uint8_t optional;
  };

  template <class Order>
  void add_alone(const CliqueFamily& family, const Order& order);

  std::vector<Family> families_;
  Buffer<Vertex> vertices_;
  Buffer<Word> choices_;
  std::vector<Vertex> shared_;
};

}  // namespace parmce
