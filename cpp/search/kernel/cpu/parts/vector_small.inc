// The inner loops of a small node, in vectors of any width; scalar_small.inc says what they do.
// Each row has a byte in every vector, so all are scored at once and there is no loop to
// mispredict. It needs `Bytes`, `shuffle`, `top_bits`, `largest`, `split_bytes`, `in_each_half` and
// `spread_bits`.

inline constexpr std::size_t kLeafCandidates = kTableCandidates;

class SmallMatrix {
  static constexpr std::size_t kWidth = sizeof(Bytes);
  static constexpr std::size_t kNibbles = 2 * sizeof(Half);

 public:
  template <std::size_t kRows>
  PARMCE_INLINE void load(const Half* rows, std::size_t columns) {
    constexpr std::size_t kVectors = kRows / kWidth;
    Bytes bytes[kVectors][sizeof(Half)];
#pragma GCC unroll 4
    for (std::size_t v = 0; v < kVectors; ++v) {
      split_bytes(rows + v * kWidth, bytes[v]);
#pragma GCC unroll 4
      for (std::size_t byte = 0; byte < sizeof(Half); ++byte) {
        nibbles_[2 * byte][v] = bytes[v][byte] & 15;
        nibbles_[2 * byte + 1][v] = bytes[v][byte] >> 4;
      }
    }
    for (std::size_t byte = 0; 8 * byte < columns; ++byte) {
#pragma GCC unroll 8
      for (std::size_t bit = 0; bit < 8; ++bit) {
        Word adjacent = 0;
#pragma GCC unroll 4
        for (std::size_t v = 0; v < kVectors; ++v) {
          adjacent |= Word{top_bits(bytes[v][byte])} << v * kWidth;
          bytes[v][byte] += bytes[v][byte];
        }
        adjacent_[8 * byte + 7 - bit] = adjacent;
      }
    }
    adjacent_[kHalfBits] = adjacent_[kHalfBits + 1] = ~Word{0};
  }

  PARMCE_INLINE Word adjacent_to(Word some, std::size_t column) const {
    return some & adjacent_[column];
  }
  // Two at a time, since there are seldom more.
  PARMCE_INLINE Word adjacent_to_all(Word some, Half columns) const {
    Word rest = with_stand_ins(columns);
    do {
      some &= adjacent_[lowest_place<Half>(rest)];
      rest &= rest - 1;
      some &= adjacent_[lowest_place<Half>(rest)];
      rest &= rest - 1;
    } while (Half(rest) != 0);
    return some;
  }

  template <std::size_t kRows>
  class Scores {
   public:
    PARMCE_INLINE Half take(const SmallMatrix& matrix, Half candidates, Word /*excluded*/) {
      Bytes scores[kVectors] = {};
#pragma GCC unroll 8
      for (std::size_t nibble = 0; nibble < kNibbles; ++nibble) {
        const Bytes in_common = in_each_half(kBitsInCommon[candidates >> 4 * nibble & 15].data());
#pragma GCC unroll 4
        for (std::size_t v = 0; v < kVectors; ++v) {
          scores[v] += shuffle(in_common, matrix.nibbles_[nibble][v]);
        }
      }
      const Bytes others = Bytes{} + std::uint8_t(count_bits(candidates) - 1);
#pragma GCC unroll 4
      for (std::size_t v = 0; v < kVectors; ++v) scores_[v] = scores[v];
      return equal_to<kHalfBits / kWidth>(scores, others) & candidates;
    }

    PARMCE_INLINE std::size_t best(Word some) const {
      Bytes scores[kVectors];
      Bytes most = {};
#pragma GCC unroll 4
      for (std::size_t v = 0; v < kVectors; ++v) {
        scores[v] = scores_[v] & spread_bits(some >> v * kWidth);
        most = most > scores[v] ? most : scores[v];
      }
      return __builtin_ctzll(equal_to<kVectors>(scores, largest(most)) & some);
    }

   private:
    static constexpr std::size_t kVectors = kRows / kWidth;

    template <std::size_t kCount>
    PARMCE_INLINE static Word equal_to(const Bytes* scores, Bytes value) {
      Word rows = 0;
#pragma GCC unroll 4
      for (std::size_t v = 0; v < kCount; ++v) {
        rows |= Word{top_bits(Bytes(scores[v] == value))} << v * kWidth;
      }
      return rows;
    }

    Bytes scores_[kVectors];
  };

 private:
  Bytes nibbles_[kNibbles][kWordBits / kWidth];
  std::array<Word, kHalfBits + 2> adjacent_;  // The rows with each column. Stand-ins have all.
};
