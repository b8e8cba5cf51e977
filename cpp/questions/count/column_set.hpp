#pragma once

#include <array>
#include <compare>
#include <type_traits>

#include "base/bits.hpp"

namespace parmce {

// A bit set of a matrix's columns, with value semantics. `Words` is a one-word array, or a vector.
template <class Words>
class ColumnSet {
 public:
  explicit ColumnSet(std::size_t columns) : words_{} {
    if constexpr (std::is_same_v<Words, std::vector<Word>>) words_.resize(words_for(columns));
  }

  const Words& words() const { return words_; }
  Members members() const { return {words_.data(), words_.size()}; }
  std::size_t first() const { return *members(); }
  bool empty() const { return !intersects(*this); }
  bool has(std::size_t column) const { return has_bit(words_.data(), column); }
  void insert(std::size_t column) { set_bit(words_.data(), column); }
  void erase(std::size_t column) { clear_bit(words_.data(), column); }

  std::size_t size() const { return count_common(*this); }
  std::size_t count_common(const ColumnSet& other) const {
    std::size_t count = 0;
    for (std::size_t w = 0; w < words_.size(); ++w) {
      count += portable_popcount(words_[w] & other.words_[w]);
    }
    return count;
  }
  bool intersects(const ColumnSet& other) const {
    Word common = 0;
    for (std::size_t w = 0; w < words_.size(); ++w) common |= words_[w] & other.words_[w];
    return common != 0;
  }
  // Whether this set holds every member that `other` has within `scope`.
  bool covers(const ColumnSet& other, const ColumnSet& scope) const {
    Word missed = 0;
    for (std::size_t w = 0; w < words_.size(); ++w) {
      missed |= other.words_[w] & scope.words_[w] & ~words_[w];
    }
    return missed == 0;
  }

  void keep(const ColumnSet& other) {
    for (std::size_t w = 0; w < words_.size(); ++w) words_[w] &= other.words_[w];
  }
  void remove(const ColumnSet& other) {
    for (std::size_t w = 0; w < words_.size(); ++w) words_[w] &= ~other.words_[w];
  }
  // Moves into this set the members that `source` shares with `wanted`.
  void pull(ColumnSet& source, const ColumnSet& wanted) {
    for (std::size_t w = 0; w < words_.size(); ++w) {
      words_[w] |= source.words_[w] & wanted.words_[w];
      source.words_[w] &= ~wanted.words_[w];
    }
  }

  // A subset sorts before its supersets.
  friend bool operator<(const ColumnSet& a, const ColumnSet& b) { return a.words_ < b.words_; }

 private:
  Words words_;
};

using NarrowSet = ColumnSet<std::array<Word, 1>>;
using WideSet = ColumnSet<std::vector<Word>>;

}  // namespace parmce
