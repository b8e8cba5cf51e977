#include "plan/walking.hpp"

namespace parmce {
namespace {

template <int (*kPopcount)(Word)>
[[gnu::always_inline]] inline void score_rows_with(const Matrix& matrix,
                                                   std::span<const RowNumber> rows, const Word* set,
                                                   Score* scores) {
  const std::size_t words = matrix.words;
  for (const RowNumber row : rows) {
    Score score = 0;
    for (std::size_t w = 0; w < words; ++w) score += kPopcount(matrix.row(row)[w] & set[w]);
    *scores++ = score;
  }
}

#if defined(__x86_64__) && !defined(__POPCNT__)
[[gnu::always_inline]] inline int native_popcount(Word word) { return __builtin_popcountll(word); }

[[gnu::target("popcnt")]] void score_rows_natively(const Matrix& matrix,
                                                   std::span<const RowNumber> rows, const Word* set,
                                                   Score* scores) {
  score_rows_with<native_popcount>(matrix, rows, set, scores);
}
#endif

// Uniform in [0, 1), by SplitMix64.
double next_random(Word& state) {
  Word mixed = state += 0x9e3779b97f4a7c15;
  mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9;
  mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111eb;
  return static_cast<double>((mixed ^ mixed >> 31) >> 11) * 0x1p-53;
}

}  // namespace

void score_rows(const Matrix& matrix, std::span<const RowNumber> rows, const std::vector<Word>& set,
                std::vector<Score>& scores) {
  scores.resize(rows.size());
#if defined(__x86_64__) && !defined(__POPCNT__)
  if (__builtin_cpu_supports("popcnt")) {
    return score_rows_natively(matrix, rows, set.data(), scores.data());
  }
#endif
  score_rows_with<portable_popcount>(matrix, rows, set.data(), scores.data());
}

std::size_t draw(std::span<const double> weights, double total, Word& random) {
  std::size_t chosen = 0;
  for (double left = next_random(random) * total; chosen + 1 < weights.size(); ++chosen) {
    left -= weights[chosen];
    if (left < 0) break;
  }
  return chosen;
}

}  // namespace parmce
