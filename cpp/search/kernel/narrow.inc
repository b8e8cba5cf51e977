// Part of MatrixKernel: nodes whose rows are one word. K is `clique_` and the columns in `taken`,
// `size` members in all. cand is `candidates`, and fini is a list of rows, none of which covers
// cand.

PARMCE_INLINE void dispatch(Word candidates, Word* excluded, std::size_t excluded_count, Word taken,
                            std::size_t size) {
  if (fits_leaf(candidates)) return narrow_leaf(candidates, excluded, excluded_count, taken, size);
  const std::size_t count = count_bits(candidates);
  if (count <= settings.tuning.unsplit_candidates && count + excluded_count <= kWordBits) {
    return shrink(candidates, excluded, excluded_count, taken, size);
  }
  narrow(candidates, excluded, excluded_count, taken, size);
}

PARMCE_INLINE void narrow_leaf(Word candidates, const Word* excluded, std::size_t excluded_count,
                               Word taken, std::size_t size) {
  const Packer<kTableCandidates, Word> pack{candidates};
  Subsets ruled_out = {};
  rule_out_by_candidates(closed_rows_.data(), candidates, pack, ruled_out);
  for (std::size_t i = 0; i < excluded_count; ++i) {
    ruled_out |= as_vector(kSubsetsOf[pack(excluded[i])]);
  }
  report_leaf(~ruled_out | Subsets{candidates == 0, 0, 0, 0}, candidates, taken, size);
}

// A level's list of excluded rows is its parent's, at most, and each candidate joins it once.
Word* make_room(std::size_t candidates, std::size_t excluded) {
  const std::size_t levels = 1 + candidates - std::min(candidates, kLeafCandidates);
  const std::size_t needed = levels * (excluded + candidates + kSpareRows);
  if (stack_.size() < needed) stack_ = Buffer<Word>(needed);
  return stack_.data();
}

// Searches the first `count` of the rows and their columns. The closed rows must be set too.
void search_packed(std::size_t count, const Word* excluded, std::size_t excluded_count,
                   Word* stack) {
  Word candidates = low_bits(count);
  column_count_ = count;
  if (count > kLeafCandidates) {
    // In a sparse graph many candidates have no neighbour among the others, and need no branch.
    Word linked = 0;
    for (std::size_t i = 0; i < count; ++i) linked |= rows_[i];
    if (linked != candidates) {
      Word lone = candidates ^ linked;
      for (std::size_t i = 0; i < excluded_count; ++i) lone &= ~excluded[i];
      std::array<Vertex, kWordBits> lasts;
      Vertex* end = lasts.data();
      for (const std::size_t column : Members(lone)) *end++ = columns_[column];
      take(clique_, {lasts.data(), end});
      if (linked == 0) return;
      candidates = linked;
    }
  }
  // A matrix has no spare rows for vectors to run into.
  const std::size_t kept = keep_one_by_one(excluded, excluded_count, Word{0}, candidates, stack);
  if (kept != kCovered) dispatch(candidates, stack, kept, Word{0}, clique_.size());
  send_choices();
}

// Branches on an end of each barred pair, which leaves nodes that have none. fini is the matrix's
// excluded rows that hold `taken`, and the columns in `passed`.
void branch_on_barred(Word candidates, Word passed, Word taken) {
  for (const std::size_t column : Members(matrix_->barred.empty() ? 0 : candidates)) {
    const Word partners = matrix_->barred[column] & candidates;
    if (partners == 0) continue;
    const Word row = rows_[column];
    branch_on_barred(candidates & row & ~partners, (passed | partners) & row,
                     taken | bit_of(column));
    candidates ^= bit_of(column);
    passed |= bit_of(column);
  }
  const std::size_t excluded_count = matrix_->rows - column_count_;
  steps_ -= kSmallNodeSteps + excluded_count / kWordsPerStep;
  Word* const stack = stack_.data();
  std::size_t kept =
      keep_excluded(matrix_->row(column_count_), excluded_count, taken, candidates, stack);
  if (kept == kCovered) return;
  for (const std::size_t column : Members(passed)) {
    if ((candidates & ~rows_[column]) == 0) return;
    stack[kept++] = rows_[column];
  }
  dispatch(candidates, stack, kept, taken, clique_.size() + count_bits(taken));
}

void narrow(Word candidates, Word* excluded, std::size_t excluded_count, Word taken,
            std::size_t size) {
  steps_ -= kNarrowNodeSteps + excluded_count / kWordsPerStep;
  // Step 2.
  const auto [universal, pivot] = survey(rows_.data(), candidates, excluded, excluded_count);
  candidates ^= universal;
  taken |= universal;
  size += count_bits(universal);
  if (fits_leaf(candidates)) {
    excluded_count = keep_excluded(excluded, excluded_count, universal, candidates, excluded);
    return narrow_leaf(candidates, excluded, excluded_count, taken, size);
  }

  const Rows<Word, OneWord> view{rows_.data(), {}};
  // Step 3: cand and ext. They are copies, so that both can live in registers afterwards.
  std::array<Word, 2> sets = {candidates, candidates & ~pivot};
  if (bounded_ && !apply_bounds(view, &sets[0], size, &sets[1])) return;
  const Word branches = sets[1];
  // Only where the rows were packed: a long search below is handed on, and packed again.
  if (size >= settings.set_aside_from || (taken == universal && should_set_aside(view, &sets[0]))) {
    return set_aside(narrow_node(candidates, excluded, excluded_count, taken, universal));
  }

  // Step 4, with q as `bit` and N(q) as `row`. After its branch, q moves from cand to fini.
  for (Word rest = branches; rest != 0;) {
    const Word bit = rest & -rest;
    const Word row = rows_[std::countr_zero(rest)];
    Word* const next = excluded + excluded_count + kSpareRows;
    const std::size_t next_count =
        keep_excluded(excluded, excluded_count, universal | bit, candidates & row, next);
    if (next_count != kCovered) dispatch(candidates & row, next, next_count, taken | bit, size + 1);
    rest ^= bit;
    candidates ^= bit;
    excluded[excluded_count++] = row;
    if (steps_ >= 0) continue;
    if (rest == 0) return;
    Fork fork{narrow_node(candidates, excluded, excluded_count, taken, universal), {}};
    for (const std::size_t column : Members(rest)) fork.branches.push_back(column);
    return unfinished_->forks.push_back(std::move(fork));
  }
}

// Copies a node out of the scratch space, leaving behind the rows that miss some of `universal`.
Node narrow_node(Word candidates, const Word* excluded, std::size_t excluded_count, Word taken,
                 Word universal) const {
  auto matrix = std::make_shared<Matrix>();
  matrix->candidates.assign(columns_.begin(), columns_.begin() + column_count_);
  matrix->words = 1;
  matrix->bits.reserve(column_count_ + excluded_count);
  matrix->bits.assign(rows_.begin(), rows_.begin() + column_count_);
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
