// Part of AllMatrixKernel: nodes whose rows are one word. The masks `holds` and `pivots` are the
// columns chosen since the rows were packed, in addition to `holds_` and `pivots_`.

// Repacks a node of at most 64 candidates, and searches it.
void pack_and_search(const std::vector<Word>& candidates) {
  const auto rows = wide_rows();
  std::size_t count = 0;
  for (const std::size_t column : Members(candidates)) columns_[count++] = column;
  column_count_ = count;
  steps_ -= 2 + count * rows.words / kWordsPerStep;
  for (std::size_t w = 0, shift = 0; shift < count && room() > 1; ++w) {
    if (candidates[w] == 0) continue;
    const Packer<kWordBits, Word> pack{candidates[w]};
    const Word earlier = low_bits(shift);  // The higher bits are left over from another node.
    for (std::size_t i = 0; i < count; ++i) {
      rows_[i] = (rows_[i] & earlier) | pack(rows[columns_[i]][w]) << shift;
    }
    shift += count_bits(candidates[w]);
  }
  if (is_listing_) {
    list(room() == 0 ? 0 : low_bits(count), 0);
    return send_choices();
  }
  counted.make_room(pivots_.size() + count, holds_.size() + count + kTableCandidates);
  count_by_pivots(low_bits(count), 0, 0);
  send_sct_leaves();
}

void count_by_pivots(Word candidates, Word holds, Word pivots) {
  const std::size_t size = holds_.size() + count_bits(holds);
  for (bool is_just_packed = holds == 0;; is_just_packed = false) {
    const std::size_t count = count_bits(candidates);
    const std::size_t pivot_count = pivots_.size() + count_bits(pivots);
    if (size + pivot_count + count < sizes_.min) return;
    // At most one candidate can join, so all can be pivots, adjacent or not.
    if (count <= 1 || room(holds) <= 1) {
      ++counted.row(pivot_count + count)[size];
      if (!only_counts_) add_sct_leaf(holds, pivots | candidates);
      return;
    }
    if (only_counts_ && count <= settings_.tuning.unsplit_candidates) {
      return shrink(candidates, size, pivot_count);
    }

    steps_ -= 1 + count / kWordsPerStep;
    Word universal = 0;
    std::size_t degrees = 0;
    std::size_t best = 0;  // The pivot's degree times kWordBits, plus its column.
    for (const std::size_t column : Members(candidates)) {
      const std::size_t degree = count_bits(rows_[column] & candidates);
      const bool is_universal = degree + 1 == count;
      degrees += degree;
      universal |= Word{is_universal} << column;
      best = std::max(best, (degree * kWordBits + column) & (std::size_t{is_universal} - 1));
    }
    if (only_counts_ && room(holds) == 2) {
      return count_up_to_edges(counted.row(pivot_count) + size, count, degrees);
    }
    candidates ^= universal;
    pivots |= universal;
    if (candidates == 0) continue;
    const Word others = candidates;  // A copy, so that the original can live in a register.
    if (is_just_packed && should_set_aside(Rows<Word, OneWord>{rows_.data(), {}}, &others)) {
      return set_aside(narrow_node(candidates | pivots, holds));
    }

    const std::size_t pivot = best % kWordBits;
    for (const std::size_t column : Members(candidates & ~rows_[pivot] & ~bit_of(pivot))) {
      candidates ^= bit_of(column);
      count_by_pivots(candidates & rows_[column], holds | bit_of(column), pivots);
      if (steps_ < 0) return open_->unfinished.push_back(narrow_node(candidates | pivots, holds));
    }
    candidates ^= bit_of(pivot);
    pivots |= bit_of(pivot);
  }
}

// A node's own clique is listed last, since a node that is handed on still includes it.
void list(Word candidates, Word holds) {
  const std::size_t size = holds_.size() + count_bits(holds);
  if (size + count_bits(candidates) < sizes_.min) return;
  --steps_;
  if (room(holds) == 1) {
    for (const std::size_t column : Members(candidates)) choices_.push_back(holds | bit_of(column));
  } else {
    Word branches = candidates;
    if (size + kUnhelpfulColors < sizes_.min) {
      keep_uncolorable(Rows<Word, OneWord>{rows_.data(), {}}, sizes_.min - size, &branches);
    }
    for (const std::size_t column : Members(branches)) {
      candidates ^= bit_of(column);
      list(candidates & rows_[column], holds | bit_of(column));
      if (steps_ < 0) return open_->unfinished.push_back(narrow_node(candidates, holds));
    }
  }
  if (size >= sizes_.min) choices_.push_back(holds);
  if (choices_.size() >= kSentTogether) send_choices();
}

Node narrow_node(Word candidates, Word holds) const {
  Node node = wide_node(std::vector<Word>(node_->matrix->words));
  for (const std::size_t i : Members(candidates)) set_bit(node.candidates.data(), columns_[i]);
  for (const std::size_t i : Members(holds)) {
    node.clique.push_back(node_->matrix->candidates[columns_[i]]);
  }
  return node;
}

std::span<const Vertex> name_columns(std::array<Vertex, kWordBits>& names) const {
  for (std::size_t i = 0; i < column_count_; ++i) names[i] = node_->matrix->candidates[columns_[i]];
  return {names.data(), column_count_};
}

void send_choices() {
  if (choices_.empty()) return;
  steps_ -= choices_.size();
  listed += choices_.size();
  std::array<Vertex, kWordBits> names;
  send_in_order(*settings_.cliques, holds_, name_columns(names), choices_);
  choices_.clear();
}

PARMCE_INLINE void add_sct_leaf(Word holds, Word pivots) {
  sct_leaves_.push_back({holds, pivots});
  steps_ -= kSmallNodeSteps;
  if (sct_leaves_.size() >= kSentTogether) send_sct_leaves();
}

void send_sct_leaves() {
  if (sct_leaves_.empty()) return;
  steps_ -= holds_.size() + pivots_.size() + column_count_;
  pivot_names_.clear();
  for (const RowNumber column : pivots_) pivot_names_.push_back(node_->matrix->candidates[column]);
  std::array<Vertex, kWordBits> names;
  settings_.sct_leaves->take({holds_, pivot_names_, name_columns(names), sct_leaves_});
  sct_leaves_.clear();
}
