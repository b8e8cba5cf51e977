// Part of MatrixKernel: the leaves, where every clique is found and reported.

template <class Row>
PARMCE_INLINE void report_leaf(const Subsets& found_here, Row candidates, Row taken,
                               std::size_t size) {
  Subsets maximal = found_here;
  if (bounded_) {
    maximal &= at_least(settings.min_size, size) & ~at_least(settings.max_size + 1, size);
  }
  found += count_subsets(maximal);
  if (settings.report != Report::kTotal) report(maximal, candidates, taken, size);
}

// The subsets that bring a clique of `size` members to `wanted` or more.
PARMCE_INLINE static const Subsets& at_least(std::size_t wanted, std::size_t size) {
  return as_vector(
      kSubsetsOfAtLeast[std::min(wanted - std::min(wanted, size), kTableCandidates + 1)]);
}

template <class Row>
PARMCE_INLINE void report(const Subsets& maximal, Row candidates, Row taken, std::size_t size) {
  if (settings.report != Report::kCliques) {
    report_sizes(maximal, size);
  } else if constexpr (std::is_same_v<Row, Word>) {
    report_cliques(maximal, candidates, taken);
  } else {
    report_cliques(maximal, from_small_(candidates), small_taken_ | from_small_(taken));
  }
}

// Lists maximal subsets in one loop, whose end is the only branch to mispredict. No subset holds
// another, so the four words hardly overlap: only where the last two candidates stand in for each
// other.
template <class Visit>
PARMCE_INLINE static void for_each_subset(const Subsets& subsets, Visit visit) {
  const Word with_seventh = subsets[1] | subsets[3];
  const Word with_eighth = subsets[3] | (subsets[2] & ~subsets[1]);
  for (Word rest = subsets[0] | with_seventh | with_eighth; rest != 0; rest &= rest - 1) {
    const Word low = __builtin_ctzll(rest);
    visit(low + kWordBits * ((with_seventh >> low & 1) + 2 * (with_eighth >> low & 1)));
  }
  for (Word rest = subsets[1] & subsets[2]; rest != 0; rest &= rest - 1) {
    visit(2 * kWordBits + __builtin_ctzll(rest));
  }
}

void report_sizes(const Subsets& maximal, std::size_t size) {
  std::uint64_t* const by_size = found_by_size.data() + size;
  for_each_subset(maximal, [&](Word subset) { ++by_size[count_bits(subset)]; });
}

PARMCE_INLINE void report_cliques(const Subsets& maximal, Word candidates, Word taken) {
  const Unpacker<kTableCandidates> unpack{candidates};
  Word* choice = choices_.data() + choice_count_;
  for_each_subset(maximal, [&](Word subset) { *choice++ = taken | unpack(subset); });
  choice_count_ = choice - choices_.data();
  if (choice_count_ >= kFamilySize) send_choices();
}

void send_choices() {
  if (choice_count_ == 0) return;
  const std::size_t count = std::exchange(choice_count_, 0);
  steps_ -= count;
  send_in_order(*settings.sink, clique_, {columns_.data(), column_count_},
                {choices_.data(), count});
}
