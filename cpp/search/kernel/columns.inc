// A set of columns, as a value. With kWords of 0 it has any width, and lives on the heap.
template <std::size_t kWords>
class Columns {
 public:
  Columns() = default;
  PARMCE_INLINE Columns(const Word* bits, std::size_t words) {
    if constexpr (kWords == 0) words_.resize(words);
    for (std::size_t w = 0; w < this->words(); ++w) words_[w] = bits[w];
  }

  PARMCE_INLINE std::size_t words() const { return words_.size(); }
  PARMCE_INLINE const Word* data() const { return words_.data(); }
  PARMCE_INLINE Word& operator[](std::size_t w) { return words_[w]; }

  PARMCE_INLINE bool meets(const Word* other) const {
    Word common = 0;
    for (std::size_t w = 0; w < words(); ++w) common |= words_[w] & other[w];
    return common != 0;
  }
  PARMCE_INLINE std::size_t count_common(const Word* other) const {
    std::size_t count = 0;
    for (std::size_t w = 0; w < words(); ++w) count += count_bits(words_[w] & other[w]);
    return count;
  }
  PARMCE_INLINE std::size_t first_common(const Word* other) const {
    std::size_t first = 0;
    for (std::size_t w = words(); w-- > 0;) {
      const Word common = words_[w] & other[w];
      first = common != 0 ? w * kWordBits + std::countr_zero(common) : first;
    }
    return first;
  }
  PARMCE_INLINE bool is_empty() const { return !meets(data()); }
  PARMCE_INLINE std::size_t count() const { return count_common(data()); }

  PARMCE_INLINE void keep(const Word* other) {
    for (std::size_t w = 0; w < words(); ++w) words_[w] &= other[w];
  }
  PARMCE_INLINE void add(const Word* other) {
    for (std::size_t w = 0; w < words(); ++w) words_[w] |= other[w];
  }
  PARMCE_INLINE void remove(const Word* other) {
    for (std::size_t w = 0; w < words(); ++w) words_[w] &= ~other[w];
  }

  // These visit each word of a fixed width, since an index would force the set out of registers.
  PARMCE_INLINE void insert(std::size_t column) {
    if constexpr (kWords == 0) set_bit(words_.data(), column);
    for (std::size_t w = 0; w != kWords; ++w) words_[w] |= bit_in_word(column, w);
  }
  PARMCE_INLINE void erase(std::size_t column) {
    if constexpr (kWords == 0) clear_bit(words_.data(), column);
    for (std::size_t w = 0; w != kWords; ++w) words_[w] &= ~bit_in_word(column, w);
  }

 private:
  PARMCE_INLINE static Word bit_in_word(std::size_t column, std::size_t w) {
    return Word{kWords == 1 || column / kWordBits == w} << column % kWordBits;
  }

  std::conditional_t<kWords == 0, std::vector<Word>, std::array<Word, kWords>> words_{};
};

inline constexpr std::size_t kWidestFixed = 4;

// The words in a row of so many columns, rounded up to a fixed width if there is one.
inline std::size_t width_for(std::size_t columns) {
  const std::size_t words = words_for(columns);
  return words <= kWidestFixed ? std::bit_ceil(words) : words;
}

// Calls visit(FixedWidth<kWords>) with the kWords of the Columns that suit such a row.
template <class Visit>
PARMCE_INLINE void with_width(std::size_t words, const Visit& visit) {
  if (words == 1) return visit(FixedWidth<1>());
  if (words == 2) return visit(FixedWidth<2>());
  if (words == kWidestFixed) return visit(FixedWidth<kWidestFixed>());
  visit(FixedWidth<0>());
}
