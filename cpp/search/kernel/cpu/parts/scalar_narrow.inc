// The inner loops of a narrow node, in plain C++.

PARMCE_INLINE Survey survey(const Word* rows, Word candidates, const Word* excluded,
                            std::size_t excluded_count) {
  Survey found;
  const int others = count_bits(candidates) - 1;
  int best = -1;
  for (Word rest = candidates; rest != 0; rest &= rest - 1) {
    const Word row = rows[std::countr_zero(rest)] & candidates;
    int score = count_bits(row);
    found.universal |= rest & -rest & -Word{score == others};
    score |= -int{score == others};
    found.pivot = score > best ? row : found.pivot;
    best = std::max(best, score);
  }
  for (std::size_t i = 0; i < excluded_count; ++i) {
    const Word row = excluded[i] & candidates;
    const int score = count_bits(row) | -int{(found.universal & ~row) != 0};
    found.pivot = score >= best ? row : found.pivot;
    best = std::max(best, score);
  }
  return found;
}

PARMCE_INLINE std::size_t keep_excluded(const Word* excluded, std::size_t excluded_count,
                                        Word taken, Word candidates, Word* kept) {
  return keep_one_by_one(excluded, excluded_count, taken, candidates, kept);
}
