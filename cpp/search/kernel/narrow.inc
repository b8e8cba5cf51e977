// Part of MatrixKernel: nodes whose rows are one 64-bit or one 32-bit word. K is `clique_` and
// the columns in `taken`, `size` members in all. cand is `candidates`, and fini is a list of rows,
// none of which covers cand.

template <class Row>
PARMCE_INLINE void dispatch(Row candidates, Row* excluded, std::size_t excluded_count, Row taken,
                            std::size_t size) {
  const std::size_t count = count_bits(candidates);
  if (count <= kLeafCandidates) return leaf(candidates, excluded, excluded_count, taken, size);
  if constexpr (std::is_same_v<Row, Word>) {
    if (count <= settings.tuning.unsplit_candidates) {
      return halve(candidates, excluded, excluded_count, taken, size);
    }
  }
  narrow(candidates, excluded, excluded_count, taken, size);
}

// Searches the first `count` of the 64-bit rows and their columns.
void search_packed(std::size_t count, const Word* excluded, std::size_t excluded_count,
                   Word* stack) {
  Word candidates = low_bits(count);
  column_count_ = count;
  if (count > kLeafCandidates) {
    // In a sparse graph many candidates have no neighbour among the others, and need no branch.
    Word linked = 0;
    for (std::size_t i = 0; i < count; ++i) linked |= full_.rows[i];
    if (linked != candidates) {
      Word lone = candidates ^ linked;
      for (std::size_t i = 0; i < excluded_count; ++i) lone &= ~excluded[i];
      report_each(lone);
      if (linked == 0) return send_choices();
      candidates = linked;
    }
  }
  const std::size_t kept = keep_excluded(excluded, excluded_count, Word{0}, candidates, stack);
  if (kept != kCovered) dispatch(candidates, stack, kept, Word{0}, clique_.size());
  send_choices();
}

void halve(Word candidates, const Word* excluded, std::size_t excluded_count, Word taken,
           std::size_t size) {
  if (size + count_bits(candidates) < settings.min_size) return;
  const Packer packer(candidates);
  Half* const stack = half_.make_room(count_bits(candidates), excluded_count);
  std::size_t count = 0;
  for (const std::size_t column : Members(candidates)) {
    half_.rows[count++] = packer.pack(full_.rows[column]);
  }
  for (std::size_t i = 0; i < excluded_count; ++i) stack[i] = packer.pack(excluded[i]);
  half_columns_ = candidates;
  half_taken_ = taken;
  narrow<Half>(low_bits(count), stack, excluded_count, 0, size);
}

template <class Row>
void narrow(Row candidates, Row* excluded, std::size_t excluded_count, Row taken,
            std::size_t size) {
  constexpr bool kFull = std::is_same_v<Row, Word>;
  steps_ -= kFull ? 3 * kHalfNodeSteps + excluded_count / kWordsPerStep : kHalfNodeSteps;
  // Step 2.
  const auto [universal, pivot] = survey(rows<Row>(), candidates, excluded, excluded_count);
  candidates ^= universal;
  taken |= universal;
  size += count_bits(universal);
  if (std::size_t(count_bits(candidates)) <= kLeafCandidates) {
    excluded_count = keep_excluded(excluded, excluded_count, universal, candidates, excluded);
    return leaf(candidates, excluded, excluded_count, taken, size);
  }

  Row branches = candidates & ~pivot;  // Step 3: ext.
  if (bounded_ || kFull) {
    const Rows<Row, OneWord> view{rows<Row>(), {}};
    std::array<Row, 2> sets = {candidates, branches};  // Copies, so both can live in registers.
    if (bounded_ && !apply_bounds(view, &sets[0], size, &sets[1])) return;
    branches = sets[1];
    if constexpr (kFull) {
      // Only where the rows were packed: a long search below is handed on, and packed again.
      if (taken == universal && should_set_aside(view, &sets[0])) {
        return set_aside(narrow_node(candidates, excluded, excluded_count, taken, universal));
      }
    }
  }

  // Step 4, with q as `bit` and N(q) as `row`. After its branch, q moves from cand to fini.
  for (Row rest = branches; rest != 0;) {
    const Row bit = rest & -rest;
    const Row row = rows<Row>()[std::countr_zero(rest)];
    Row* const next = excluded + excluded_count + kSpareRows;
    const std::size_t next_count =
        keep_excluded(excluded, excluded_count, universal | bit, candidates & row, next);
    if (next_count != kCovered) dispatch(candidates & row, next, next_count, taken | bit, size + 1);
    rest ^= bit;
    candidates ^= bit;
    excluded[excluded_count++] = row;
    if constexpr (kFull) {
      if (steps_ >= 0) continue;
      Fork fork;
      if (rest != 0)
        fork.node = narrow_node(candidates, excluded, excluded_count, taken, universal);
      for (const std::size_t column : Members(rest)) fork.branches.push_back(column);
      return hand_on(std::move(fork), count_bits(branches));
    }
  }
}

// Copies a node out of the scratch space, leaving behind the rows that miss some of `universal`.
Node narrow_node(Word candidates, const Word* excluded, std::size_t excluded_count, Word taken,
                 Word universal) const {
  auto matrix = std::make_shared<Matrix>();
  matrix->candidates.assign(columns_.begin(), columns_.begin() + column_count_);
  matrix->words = 1;
  matrix->bits.reserve(column_count_ + excluded_count);
  matrix->bits.assign(full_.rows.begin(), full_.rows.begin() + column_count_);
  for (std::size_t i = 0; i < excluded_count; ++i) {
    if ((universal & ~excluded[i]) == 0) matrix->bits.push_back(excluded[i]);
  }
  matrix->rows = matrix->bits.size();
  Node node{std::move(matrix), clique_, {}, {}};
  node.cover_matrix();
  node.candidates[0] = candidates;
  for (const std::size_t column : Members(taken)) node.clique.push_back(columns_[column]);
  return node;
}
