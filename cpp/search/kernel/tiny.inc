// Part of MatrixKernel: a root with so few candidates that it is a leaf, as most roots of a sparse
// graph are. It needs no matrix and no table of columns: the candidates stay in vectors, and each
// list is compared with them.

Vertex search_tiny(RootReader& reader, Vertex first, Vertex end, std::int64_t& steps) override {
  const std::size_t most = std::min(kLeafCandidates, settings.tuning.tiny_candidates);
  bounded_ = has_size_bounds();
  steps_ = steps;
  do {
    const RootLists lists = reader.lists_of(first);
    const std::size_t count = lists.candidates.size();
    if (count > most || lists.with_rows.empty()) break;
    --steps_;
    if (count != 0 && count + 1 >= settings.min_size) search_tiny(reader.graph(), lists);
  } while (++first != end && steps_ >= 0);
  steps = steps_;
  return first;
}

PARMCE_INLINE void search_tiny(const RankedGraph& graph, const RootLists& lists) {
  constexpr std::int64_t kEntriesPerStep = 16;
  constexpr std::ptrdiff_t kListsAhead = 16;
  const std::size_t count = lists.candidates.size();
  const Word all = low_bits(count);
  const FewVertices candidates(lists.candidates.data());
  Subsets ruled_out = ~as_vector(kSubsetsOf[all]);
  Word rows = 0;  // A byte each.
  std::size_t column = 0;
  std::size_t scanned = 0;
  for (const Vertex& u : lists.with_rows) {
    const std::span<const Vertex> list = lists.higher<kListsAhead, false>(u);
    const Word row = candidates.found_in(list) & all;
    const Word is_candidate = Word{u == lists.candidates.data()[column]} & Word{column < count};
    rows |= (row & -is_candidate) << 8 * column % kWordBits;
    ruled_out |= as_vector(kSubsetsOf[row & (is_candidate - 1)]);
    column += is_candidate;
    scanned += kEntriesPerList + list.size();
  }
  steps_ -= scanned / kEntriesPerStep;
  const Word closed_rows = rows | transposed_bytes(rows) | kOneBitEach;
#pragma GCC unroll 8
  for (std::size_t i = 0; i < kLeafCandidates; ++i) {  // As in `rule_out_by_candidates`.
    ruled_out |= as_vector(kSubsetsOf[closed_rows >> 8 * i & all]) ^ as_vector(kSubsetsWith[i]);
  }

  if (settings.report == Report::kCliques) {
    clique_.assign(1, graph.name_at(lists.root));
    column_count_ = count;
    for (std::size_t i = 0; i < count; ++i) columns_[i] = graph.name_at(lists.candidates[i]);
  }
  report_leaf(~ruled_out, all, Word{0}, 1);
  if (choice_count_ != 0) send_choices();
}
