// Part of AllMatrixKernel: nodes whose rows are one word. The columns in `held` and `free` add to
// `held_` and `free_`.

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
    const Word earlier = low_bits(shift);  // What lies above is left from another node.
    for (std::size_t i = 0; i < count; ++i) {
      rows_[i] = (rows_[i] & earlier) | pack(rows[columns_[i]][w]) << shift;
    }
    shift += count_bits(candidates[w]);
  }
  if (lists_) {
    list(room() == 0 ? 0 : low_bits(count), 0);
    return send_choices();
  }
  counted.make_room(free_.size() + count, held_.size() + count + kTableCandidates);
  count_by_pivots(low_bits(count), 0, 0);
  send_bundles();
}

void count_by_pivots(Word candidates, Word held, Word free) {
  const std::size_t size = held_.size() + count_bits(held);
  for (bool is_just_packed = held == 0;; is_just_packed = false) {
    const std::size_t count = count_bits(candidates);
    const std::size_t free_count = free_.size() + count_bits(free);
    if (size + free_count + count < sizes_.min) return;
    if (count <= 1 || room(held) <= 1) {
      ++counted.row(free_count + count)[size];
      if (!only_counts_) add_bundle(held, free | candidates);
      return;
    }
    if (only_counts_ && count <= settings_.tuning.unsplit_candidates) {
      return shrink(candidates, size, free_count);
    }

    steps_ -= 1 + count / kWordsPerStep;
    Word universal = 0;
    std::size_t degrees = 0;
    std::size_t best = 0;  // The pivot's degree, above its column.
    for (const std::size_t column : Members(candidates)) {
      const std::size_t degree = count_bits(rows_[column] & candidates);
      const bool is_universal = degree + 1 == count;
      degrees += degree;
      universal |= Word{is_universal} << column;
      best = std::max(best, (degree * kWordBits + column) & (std::size_t{is_universal} - 1));
    }
    if (only_counts_ && room(held) == 2) {
      return count_up_to_edges(counted.row(free_count) + size, count, degrees);
    }
    candidates ^= universal;
    free |= universal;
    if (candidates == 0) continue;
    const Word others = candidates;  // A copy, so that the original can live in a register.
    if (is_just_packed && should_set_aside(Rows<Word, OneWord>{rows_.data(), {}}, &others)) {
      return set_aside(narrow_node(candidates | free, held));
    }

    const std::size_t pivot = best % kWordBits;
    for (const std::size_t column : Members(candidates & ~rows_[pivot] & ~bit_of(pivot))) {
      candidates ^= bit_of(column);
      count_by_pivots(candidates & rows_[column], held | bit_of(column), free);
      if (steps_ < 0) return open_->unfinished.push_back(narrow_node(candidates | free, held));
    }
    candidates ^= bit_of(pivot);
    free |= bit_of(pivot);
  }
}

// A node's own clique comes last, so that it belongs to whatever is handed on.
void list(Word candidates, Word held) {
  const std::size_t size = held_.size() + count_bits(held);
  if (size + count_bits(candidates) < sizes_.min) return;
  --steps_;
  if (room(held) == 1) {
    for (const std::size_t column : Members(candidates)) choices_.push_back(held | bit_of(column));
  } else {
    Word branches = candidates;
    if (size + kUnhelpfulColors < sizes_.min) {
      keep_uncolorable(Rows<Word, OneWord>{rows_.data(), {}}, sizes_.min - size, &branches);
    }
    for (const std::size_t column : Members(branches)) {
      candidates ^= bit_of(column);
      list(candidates & rows_[column], held | bit_of(column));
      if (steps_ < 0) return open_->unfinished.push_back(narrow_node(candidates, held));
    }
  }
  if (size >= sizes_.min) choices_.push_back(held);
  if (choices_.size() >= kSentTogether) send_choices();
}

Node narrow_node(Word candidates, Word held) const {
  Node node = wide_node(std::vector<Word>(node_->matrix->words));
  for (const std::size_t i : Members(candidates)) set_bit(node.candidates.data(), columns_[i]);
  for (const std::size_t i : Members(held)) {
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
  send_in_order(*settings_.cliques, held_, name_columns(names), choices_);
  choices_.clear();
}

PARMCE_INLINE void add_bundle(Word held, Word free) {
  bundles_.push_back({held, free});
  steps_ -= kSmallNodeSteps;
  if (bundles_.size() >= kSentTogether) send_bundles();
}

void send_bundles() {
  if (bundles_.empty()) return;
  steps_ -= held_.size() + free_.size() + column_count_;
  free_names_.clear();
  for (const RowNumber column : free_) free_names_.push_back(node_->matrix->candidates[column]);
  std::array<Vertex, kWordBits> names;
  settings_.bundles->take({held_, free_names_, name_columns(names), bundles_});
  bundles_.clear();
}
