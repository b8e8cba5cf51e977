// Part of MatrixKernel: nodes with more than 64 candidates, or with barred pairs among them. K is
// `clique_`, and a level holds cand, fini and ext.

PARMCE_INLINE Rows<Word, std::size_t> wide_rows() const {
  return {matrix_->bits.data(), matrix_->words};
}

bool is_barred(std::size_t column, const Level& level) const {
  return !matrix_->barred.empty() &&
         wide_rows().count_common(matrix_->barred_row(column), level.candidates.data()) != 0;
}

bool has_barred_pair(const Level& level) const {
  if (matrix_->barred.empty()) return false;
  for (const std::size_t column : Members(level.candidates)) {
    if (is_barred(column, level)) return true;
  }
  return false;
}

void wide(std::size_t depth) {
  if (stack_is_low()) return on_new_stack([this, depth] { wide(depth); });
  if (levels_.size() == depth + 1) levels_.emplace_back();
  const std::size_t size = clique_.size();
  if (!matrix_->barred.empty()) branch_on_few_barred(levels_[depth], depth);
  if (choose_branches(levels_[depth])) branch(levels_[depth], depth);
  clique_.resize(size);
}

// A barred pair keeps a node from being packed. If there are few, take an end of each as a branch
// of its own, whatever the pivot, and so leave none.
void branch_on_few_barred(Level& level, std::size_t depth) {
  const auto rows = wide_rows();
  const std::size_t count = rows.count(level.candidates.data());
  if (count > kWordBits) return;
  std::array<RowNumber, kWordBits> ends;
  std::size_t end_count = 0;
  for (const std::size_t column : Members(level.candidates)) {
    ends[end_count] = column;
    end_count += is_barred(column, level);
  }
  if (end_count > kFewBarredEnds) return;
  for (const RowNumber column : std::span(ends).first(end_count)) {
    if (steps_ >= 0 && is_barred(column, level)) take_branch(level, column, depth);
  }
}

// Returns the best row, or null if an excluded one covers the `count` candidates. It drops the
// excluded rows that have none, and finds the universal candidates.
template <class Width>
const Word* find_pivot(Width words, Level& level, std::size_t count, Word* universal) {
  const Rows<Word, Width> rows{matrix_->bits.data(), words};
  const Word* const candidates = level.candidates.data();
  // The best score and its row, in one word so that no jump chooses. On a tie an excluded row wins.
  constexpr int kRowBits = 8 * sizeof(RowNumber);
  Word best = 0;
  RowNumber* kept = level.excluded.data();
  for (const RowNumber row : level.excluded) {
    const Word score = rows.count_common(rows[row], candidates);
    if (score == count) return nullptr;
    best = std::max(best, (2 * score + 1) << kRowBits | row);
    *kept = row;
    kept += score != 0;
  }
  level.excluded.resize(kept - level.excluded.data());
  for (std::size_t w = 0; w < words; ++w) {
    universal[w] = 0;
    for (Word rest = candidates[w]; rest != 0; rest &= rest - 1) {
      const std::size_t column = w * kWordBits + std::countr_zero(rest);
      const Word score = rows.count_common(rows[column], candidates);
      if (score + 1 == count && !is_barred(column, level)) set_bit(universal, column);
      best = std::max(best, 2 * score << kRowBits | column);
    }
  }
  return rows[static_cast<RowNumber>(best)];
}

const Word* find_pivot(Level& level, std::size_t count, Word* universal) {
  switch (matrix_->words) {
    case 2:
      return find_pivot(FixedWidth<2>(), level, count, universal);
    case 3:
      return find_pivot(FixedWidth<3>(), level, count, universal);
    case 4:
      return find_pivot(FixedWidth<4>(), level, count, universal);
    default:
      return find_pivot(matrix_->words, level, count, universal);
  }
}

// Steps 2 and 3: fills ext, or returns false if the node has been dealt with.
bool choose_branches(Level& level) {
  const auto rows = wide_rows();
  Word* const candidates = level.candidates.data();
  while (true) {
    const std::size_t count = rows.count(candidates);
    if (clique_.size() + count < settings.min_size) return false;
    if (count <= kWordBits && !has_barred_pair(level)) {
      pack_and_search(level.candidates, level.excluded);
      return false;
    }
    steps_ -= 1 + (count + level.excluded.size()) * rows.words / kWordsPerStep;

    Word* const universal = scratch<Word>(rows.words);
    const Word* const pivot = find_pivot(level, count, universal);
    if (pivot == nullptr) return false;
    if (rows.count(universal) == 0) {
      level.branches.resize(rows.words);
      for (std::size_t w = 0; w < rows.words; ++w) level.branches[w] = candidates[w] & ~pivot[w];
      break;
    }
    take_all(universal, level);
  }
  if (bounded_ && !apply_bounds(rows, candidates, clique_.size(), level.branches.data())) {
    return false;
  }
  if (clique_.size() >= settings.set_aside_from ||
      (matrix_->barred.empty() && should_set_aside(rows, candidates))) {
    set_aside(wide_node(level));
    return false;
  }
  return true;
}

void take_all(const Word* universal, Level& level) {
  const auto rows = wide_rows();
  const std::size_t count = rows.count(universal);
  std::size_t kept = 0;
  for (const RowNumber row : level.excluded) {
    level.excluded[kept] = row;
    kept += rows.count_common(rows[row], universal) == count;
  }
  level.excluded.resize(kept);
  for (const std::size_t column : Members(universal, rows.words)) {
    clique_.push_back(matrix_->candidates[column]);
    clear_bit(level.candidates.data(), column);
  }
}

// After its branch, q moves from cand to fini.
PARMCE_INLINE void take_branch(Level& level, std::size_t column, std::size_t depth) {
  Level& next = levels_[depth + 1];
  descend(*matrix_, column, level.candidates, level.excluded, next.candidates, next.excluded);
  steps_ -= 1 + level.excluded.size() / kWordsPerStep;
  clique_.push_back(matrix_->candidates[column]);
  wide(depth + 1);
  clique_.pop_back();
  clear_bit(level.candidates.data(), column);
  level.excluded.push_back(column);
}

// Step 4.
void branch(Level& level, std::size_t depth) {
  for (const std::size_t column : Members(level.branches)) {
    take_branch(level, column, depth);
    if (steps_ < 0) {
      Fork fork{wide_node(level), {}};
      for (const std::size_t later : Members(level.branches)) {
        if (later > column) fork.branches.push_back(later);
      }
      if (!fork.branches.empty()) unfinished_->forks.push_back(std::move(fork));
      return;
    }
  }
}

Node wide_node(const Level& level) const {
  return {node_->matrix, clique_, level.candidates, level.excluded};
}

// Repacks a node of at most 64 candidates to one word a row, and searches it.
void pack_and_search(const std::vector<Word>& candidates, const std::vector<RowNumber>& excluded) {
  const auto rows = wide_rows();
  std::array<RowNumber, kWordBits> numbers;
  std::size_t count = 0;
  for (const std::size_t column : Members(candidates)) numbers[count++] = column;
  steps_ -= 1 + (count + excluded.size()) * rows.words / kWordsPerStep;

  Word* const stack = make_room(count, excluded.size());
  std::size_t shift = 0;
  for (std::size_t w = 0; w < rows.words; ++w) {
    if (candidates[w] == 0) continue;
    const Packer<kWordBits, Word> pack{candidates[w]};
    const Word earlier = low_bits(shift);  // What lies above is left from another node.
    for (std::size_t i = 0; i < count; ++i) {
      rows_[i] = (rows_[i] & earlier) | pack(rows[numbers[i]][w]) << shift;
    }
    for (std::size_t i = 0; i < excluded.size(); ++i) {
      stack[i] = (stack[i] & earlier) | pack(rows[excluded[i]][w]) << shift;
    }
    shift += count_bits(candidates[w]);
  }
  for (std::size_t i = 0; i < count; ++i) {
    closed_rows_[i] = rows_[i] | bit_of(i);
    columns_[i] = matrix_->candidates[numbers[i]];
  }
  search_packed(count, stack, excluded.size(), stack);
}
