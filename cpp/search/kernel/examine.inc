// Part of MatrixKernel: looks at one node without searching it, for sampling the search tree.

std::optional<NodeEstimate> examine(Node& node, std::vector<RowNumber>* branches) override {
  const Matrix& matrix = *node.matrix;
  switch (matrix.words) {
    case 1:
      return examine(OneWord(), node, branches);
    case 2:
      return examine(FixedWidth<2>(), node, branches);
    case 3:
      return examine(FixedWidth<3>(), node, branches);
    case 4:
      return examine(FixedWidth<4>(), node, branches);
    default:
      return examine(matrix.words, node, branches);
  }
}

void compact(Node& node) override {
  auto matrix = std::make_shared<Matrix>();
  std::vector<RowNumber> rows = node.candidate_columns();
  for (const RowNumber row : rows) matrix->candidates.push_back(node.matrix->candidates[row]);
  matrix->words = words_for(rows.size());
  rows.insert(rows.end(), node.excluded.begin(), node.excluded.end());
  matrix->rows = rows.size();
  matrix->bits.assign(matrix->rows * matrix->words, 0);
  pack_rows(*node.matrix, rows, node.candidates.data(), *matrix);
  node.matrix = std::move(matrix);
  node.cover_matrix();
}

template <class Width>
std::optional<NodeEstimate> examine(Width words, Node& node, std::vector<RowNumber>* branches) {
  const Rows<Word, Width> rows{node.matrix->bits.data(), words};
  Word* const candidates = node.candidates.data();
  const std::size_t all = rows.count(candidates);
  if (node.clique.size() + all < settings.min_size) return std::nullopt;
  // This test ends most of the nodes that have no clique.
  for (const RowNumber row : node.excluded) {
    if (rows.count_common(rows[row], candidates) == all) return std::nullopt;
  }
  while (part_shares_.size() <= all) {
    const auto part = static_cast<float>(std::max<std::size_t>(part_shares_.size(), 1));
    part_shares_.emplace_back(std::log(part) / part, 1 / part);
  }

  // Treat each candidate and its non-neighbours as one part of a complete multipartite graph. Its
  // maximal cliques take one vertex from each part.
  NodeEstimate estimate{0, 0, static_cast<float>(node.clique.size())};
  // The best score and its row, in one word so that `max` picks both. On a tie an excluded row
  // wins.
  constexpr int kRowBits = 8 * sizeof(RowNumber);
  Word pivot = 0;
  Word* const universal = scratch<Word>(words);
  for (std::size_t w = 0; w < words; ++w) {
    Word own = 0;
    for (Word rest = candidates[w]; rest != 0; rest &= rest - 1) {
      const RowNumber column = w * kWordBits + std::countr_zero(rest);
      const Word part = all - rows.count_common(rows[column], candidates);
      estimate.log_cliques += part_shares_[part].first;
      estimate.mean_size += part_shares_[part].second;
      own |= rest & -rest & -Word{part == 1};
      pivot = std::max(pivot, (2 * (all - part) << kRowBits | column) & -Word{part != 1});
    }
    universal[w] = own;
  }
  const std::size_t taken = rows.count(universal);
  estimate.candidates = all - taken;
  if (node.clique.size() + taken > settings.max_size) return std::nullopt;
  const bool bounded = has_size_bounds();
  if (branches == nullptr && !bounded) return estimate;

  for (const std::size_t column : Members(universal, words)) {
    node.clique.push_back(node.matrix->candidates[column]);
    clear_bit(candidates, column);
  }
  std::size_t kept = 0;
  for (const RowNumber row : node.excluded) {
    if (rows.count_common(rows[row], universal) != taken) continue;
    const Word score = rows.count_common(rows[row], candidates);
    pivot = std::max(pivot, (2 * (score + taken) + 1) << kRowBits | row);
    node.excluded[kept] = row;
    kept += score != 0;
  }
  node.excluded.resize(kept);
  if (estimate.candidates == 0) return estimate;
  std::vector<Word>& chosen = levels_[0].branches;
  chosen.resize(words);
  const Word* const pivot_row = rows[static_cast<RowNumber>(pivot)];
  for (std::size_t w = 0; w < words; ++w) chosen[w] = candidates[w] & ~pivot_row[w];
  if (bounded && !apply_bounds(rows, candidates, node.clique.size(), chosen.data())) {
    return std::nullopt;
  }
  if (branches == nullptr) return estimate;
  branches->clear();
  for (const std::size_t column : Members(chosen)) branches->push_back(column);
  estimate.is_near_clique = should_set_aside(rows, candidates);
  return estimate;
}
