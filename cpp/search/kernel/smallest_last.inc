// Reordering costs as much as several nodes, and pays from about this many branches on.
inline constexpr std::size_t kBranchesWorthAnOrder = 16;

// Puts a node's candidates in smallest-last order, by weight: the last is the one whose
// non-neighbours weigh most, the one before is that among the rest, and so on. Colouring then
// starts in the densest part, and the first branches are small.
class SmallestLast {
 public:
  explicit SmallestLast(const StopFlag& stop) : stop_(stop) {}

  // Sorts `columns`, which are the `candidates`, and returns the steps that it took.
  template <class WeightOf>
  std::int64_t sort(const Matrix& source, const Word* candidates, std::span<RowNumber> columns,
                    const WeightOf& weight_of) {
    candidates_ = candidates;
    words_ = source.words;
    scores_.resize(source.candidates.size());
    places_.resize(source.candidates.size());
    for (const RowNumber column : columns) scores_[column] = {0, 0, weight_of(column)};
    std::size_t non_neighbors = 0;
    for (const RowNumber column : columns) {
      stop_.check();
      Score& score = scores_[column];
      for_non_neighbors(source.row(column), [&](std::size_t other) {
        score.lost += scores_[other].weight;
        ++non_neighbors;
      });
      score.lost_at_first = score.lost -= score.weight;
    }
    for (std::size_t left = columns.size(); left > 0; --left) {
      stop_.check();
      std::size_t worst = 0;
      std::pair<std::int64_t, std::int64_t> most = {-1, -1};
      for (std::size_t i = 0; i < left; ++i) {
        const Score& score = scores_[columns[i]];
        if (score.lost < most.first || std::pair(score.lost, score.lost_at_first) <= most) {
          continue;
        }
        most = {score.lost, score.lost_at_first};
        worst = i;
      }
      const RowNumber last = columns[worst];
      std::swap(columns[worst], columns[left - 1]);
      places_[last] = left - 1;
      const std::int64_t weight = scores_[last].weight;
      for_non_neighbors(source.row(last),
                        [&](std::size_t other) { scores_[other].lost -= weight; });
    }
    return columns.size() * columns.size() / 16 + non_neighbors / 3;
  }

  // Writes some rows of the source, with their columns in the order of the last `sort`. `all` has a
  // bit for each column of `sorted`.
  void copy_rows(const Matrix& source, std::span<const RowNumber> rows, const Word* all,
                 Matrix& sorted) const {
    for (std::size_t i = 0; i < rows.size(); ++i) {
      stop_.check();
      Word* const row = sorted.row(i);
      std::copy_n(all, sorted.words, row);
      for_non_neighbors(source.row(rows[i]),
                        [&](std::size_t other) { clear_bit(row, places_[other]); });
    }
    sorted.is_ordered = true;
  }

 private:
  struct Score {
    std::int64_t lost;  // The weight of the column's non-neighbours that have no place yet.
    std::int64_t lost_at_first;
    std::int64_t weight;
  };

  // Calls visit(column) for each candidate that is not in `row`. A candidate is not in its own.
  template <class Visit>
  PARMCE_INLINE void for_non_neighbors(const Word* row, const Visit& visit) const {
    const Word* const candidates = candidates_;
    for (std::size_t w = 0, words = words_; w < words; ++w) {
      for (Word rest = candidates[w] & ~row[w]; rest != 0; rest &= rest - 1) {
        visit(w * kWordBits + std::countr_zero(rest));
      }
    }
  }

  const StopFlag& stop_;
  const Word* candidates_ = nullptr;
  std::size_t words_ = 0;
  std::vector<Score> scores_;
  std::vector<RowNumber> places_;
};
