// The inner loops of a small node, in plain C++. A set of its rows is a word.

class SmallMatrix {
 public:
  // `rows` are those of the candidates and then of the excluded vertices, and stay in place.
  template <std::size_t kRows>
  PARMCE_INLINE void load(const Half* rows, std::size_t /*columns*/) {
    rows_ = rows;
  }

  // Those of `some` that are adjacent to all of `columns`.
  PARMCE_INLINE Word adjacent_to_all(Word some, Half columns) const {
    for (const std::size_t i : Members(some)) some ^= Word{(columns & ~rows_[i]) != 0} << i;
    return some;
  }
  PARMCE_INLINE Word adjacent_to(Word some, std::size_t column) const {
    return adjacent_to_all(some, Half{1} << column);
  }

  // How many of a node's candidates each row is adjacent to.
  template <std::size_t kRows>
  class Scores {
   public:
    // Scores the node's own rows, and returns its universal candidates.
    PARMCE_INLINE Half take(const SmallMatrix& matrix, Half candidates, Word excluded) {
      const int others = count_bits(candidates) - 1;
      Word universal = 0;
      for (const std::size_t i : Members(candidates | excluded)) {
        scores_[i] = count_bits(matrix.rows_[i] & candidates);
        universal |= Word{scores_[i] == others} << i;
      }
      return universal & candidates;
    }

    // A row of `some` with the highest score.
    PARMCE_INLINE std::size_t best(Word some) const {
      std::size_t best = 0;
      for (const std::size_t i : Members(some)) best = std::max(best, scores_[i] * kWordBits + i);
      return best % kWordBits;
    }

   private:
    std::array<std::uint8_t, kRows> scores_;
  };

 private:
  const Half* rows_ = nullptr;
};
