// Part of AllMatrixKernel: nodes with more than 64 candidates.

struct Level {
  std::vector<Word> candidates;
  std::vector<Word> branches;
};

PARMCE_INLINE Rows<Word, std::size_t> wide_rows() const {
  return {node_->matrix->bits.data(), node_->matrix->words};
}

void wide(std::size_t depth) {
  if (stack_is_low()) return on_new_stack([this, depth] { wide(depth); });
  if (levels_.size() == depth + 1) levels_.emplace_back();
  const std::size_t pivots_before = pivots_.size();
  Level& level = levels_[depth];
  while (choose_branches(level) && take_branches(level, depth)) {
  }
  pivots_.resize(pivots_before);
}

// Returns false if the node is finished. True with no branches means that it has shrunk, and needs
// another look.
bool choose_branches(Level& level) {
  const auto rows = wide_rows();
  if (room() == 0) std::ranges::fill(level.candidates, 0);
  const std::size_t count = rows.count(level.candidates.data());
  if (holds_.size() + pivots_.size() + count < sizes_.min) return false;
  if (count <= kWordBits) {
    pack_and_search(level.candidates);
    return false;
  }
  level.branches.assign(rows.words, 0);
  if (!is_listing_) return branch_by_pivot(level, count);
  if (holds_.size() + kUnhelpfulColors >= sizes_.min) {
    set_bit(level.branches.data(), *Members(level.candidates));
    return true;
  }
  level.branches = level.candidates;
  keep_uncolorable(rows, sizes_.min - holds_.size(), level.branches.data());
  return rows.count(level.branches.data()) != 0;
}

bool branch_by_pivot(Level& level, std::size_t count) {
  const auto rows = wide_rows();
  Word* const candidates = level.candidates.data();
  steps_ -= 1 + count * rows.words / kWordsPerStep;
  const std::size_t pivots_before = pivots_.size();
  std::size_t degrees = 0;
  std::pair<std::size_t, std::size_t> best = {0, 0};  // The pivot's degree and column.
  for (const std::size_t column : Members(level.candidates)) {
    // With room for only one more member, every candidate can be a pivot, adjacent or not.
    const std::size_t degree =
        room() == 1 ? count - 1 : rows.count_common(rows[column], candidates);
    degrees += degree;
    if (degree + 1 == count) {
      pivots_.push_back(column);
    } else {
      best = std::max(best, {degree, column});
    }
  }
  if (only_counts_ && room() == 2) {
    counted.make_room(pivots_before, sizes_.max);
    count_up_to_edges(counted.row(pivots_before) + holds_.size(), count, degrees);
    return false;
  }
  for (const RowNumber column : std::span(pivots_).subspan(pivots_before))
    clear_bit(candidates, column);
  if (count - (pivots_.size() - pivots_before) <= kWordBits) return true;
  if (should_set_aside(rows, candidates)) {
    set_aside(wide_node(level.candidates));
    return false;
  }
  // Once these branches are done the pivot is adjacent to all that remain, and so joins `pivots_`.
  const std::size_t pivot = best.second;
  for (std::size_t w = 0; w < rows.words; ++w) level.branches[w] = candidates[w] & ~rows[pivot][w];
  clear_bit(level.branches.data(), pivot);
  return true;
}

// Returns false if the steps ran out, and the rest of the node was handed on.
bool take_branches(Level& level, std::size_t depth) {
  const auto rows = wide_rows();
  std::vector<Word>& next = levels_[depth + 1].candidates;
  next.resize(rows.words);
  for (const std::size_t column : Members(level.branches)) {
    clear_bit(level.candidates.data(), column);
    for (std::size_t w = 0; w < rows.words; ++w) next[w] = level.candidates[w] & rows[column][w];
    steps_ -= 1 + rows.words / kWordsPerStep;
    holds_.push_back(node_->matrix->candidates[column]);
    wide(depth + 1);
    holds_.pop_back();
    if (steps_ < 0) {
      open_->unfinished.push_back(wide_node(level.candidates));
      return false;
    }
  }
  return true;
}

// A Node has no pivot vertices, so they become candidates again.
Node wide_node(std::vector<Word> candidates) const {
  for (const RowNumber column : pivots_) set_bit(candidates.data(), column);
  return {node_->matrix, holds_, std::move(candidates), {}};
}
