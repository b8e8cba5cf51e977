// Sets of small integers, held as arrays of words.
#pragma once

#include <bit>
#include <cstddef>
#include <vector>

#include "base/ids.hpp"

namespace parmce {

inline constexpr std::size_t kWordBits = 64;

constexpr std::size_t words_for(std::size_t bits) { return (bits + kWordBits - 1) / kWordBits; }
constexpr Word bit_of(std::size_t i) { return Word{1} << i % kWordBits; }
constexpr Word low_bits(std::size_t count) {
  return count >= kWordBits ? ~Word{0} : (Word{1} << count) - 1;
}

inline bool has_bit(const Word* set, std::size_t i) {
  return (set[i / kWordBits] & bit_of(i)) != 0;
}
inline void set_bit(Word* set, std::size_t i) { set[i / kWordBits] |= bit_of(i); }
inline void clear_bit(Word* set, std::size_t i) { set[i / kWordBits] &= ~bit_of(i); }

// For code outside the CPU variants, where std::popcount would be a library call on x86-64.
constexpr int portable_popcount(Word word) noexcept {
#if defined(__x86_64__) && !defined(__POPCNT__)
  word -= word >> 1 & 0x5555555555555555;
  word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
  return static_cast<int>(((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
#else
  return std::popcount(word);
#endif
}

// Makes `set` hold 0 to count - 1.
inline void fill_bits(std::vector<Word>& set, std::size_t count) {
  set.assign(words_for(count), ~Word{0});
  if (count % kWordBits != 0) set.back() = low_bits(count % kWordBits);
}

// The members of a set, ascending: `for (const std::size_t i : Members(set, words))`.
class Members {
 public:
  struct End {};

  Members(const Word* set, std::size_t words)
      : set_(set), words_(words), rest_(words == 0 ? 0 : set[0]) {
    skip_empty_words();
  }
  explicit Members(const std::vector<Word>& set) : Members(set.data(), set.size()) {}
  explicit Members(Word set) : set_(nullptr), words_(1), rest_(set) {}

  Members begin() const { return *this; }
  End end() const { return {}; }
  bool operator!=(End /*end*/) const { return rest_ != 0; }
  std::size_t operator*() const { return word_ * kWordBits + std::countr_zero(rest_); }
  void operator++() {
    rest_ &= rest_ - 1;
    skip_empty_words();
  }

 private:
  void skip_empty_words() {
    while (rest_ == 0 && word_ + 1 < words_) rest_ = set_[++word_];
  }

  const Word* set_;
  std::size_t words_;
  std::size_t word_ = 0;
  Word rest_;
};

}  // namespace parmce
