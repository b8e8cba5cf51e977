// The last levels of the search, without a branch: all subsets of a few candidates are tested at
// once, each in a bit of its own (see tables.hpp). This is step 1: K and a subset of cand are
// maximal if the subset is a clique, and no other vertex of cand or fini is adjacent to all of it.

using Subsets = Word __attribute__((vector_size(sizeof(SubsetTable)), may_alias));

PARMCE_INLINE bool fits_leaf(Word candidates) {
  return std::size_t(count_bits(candidates)) <= kLeafCandidates;
}

PARMCE_INLINE const Subsets& as_vector(const SubsetTable& table) {
  return *reinterpret_cast<const Subsets*>(&table);
}

PARMCE_INLINE int count_subsets(const Subsets& subsets) {
  return count_bits(subsets[0]) + count_bits(subsets[1]) + count_bits(subsets[2]) +
         count_bits(subsets[3]);
}

// Adds to `ruled_out` the subsets that are not maximal cliques of the candidates. A closed row
// holds its own column too. The rows beyond the width of a Row must be 0: they stand in for the
// candidates that are missing, so that the loop has a fixed length. Any row rules out the empty
// subset.
template <class Row>
PARMCE_INLINE void rule_out_by_candidates(const Row* closed_rows, Row candidates,
                                          const Packer<kTableCandidates, Row>& pack,
                                          Subsets& ruled_out) {
  if constexpr (kLeafCandidates < kTableCandidates) {
    ruled_out |= ~as_vector(kSubsetsOf[low_bits(kLeafCandidates)]);
  }
  Word rest = with_stand_ins(candidates);
#pragma GCC unroll 8
  for (std::size_t i = 0; i < kLeafCandidates; ++i, rest &= rest - 1) {
    const Word closed = pack(closed_rows[lowest_place<Row>(rest)]);
    // Without i, a subset of its neighbours is not maximal. With i, any other subset is no clique.
    ruled_out |= as_vector(kSubsetsOf[closed]) ^ as_vector(kSubsetsWith[i]);
  }
}
