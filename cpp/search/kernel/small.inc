// Part of MatrixKernel: nodes of at most 32 candidates, and 64 rows with the excluded vertices.
// Both cand and fini are sets of those rows, so a branch is two ANDs. Such a node is never handed
// on.
//
// Finding a pivot takes long beside the rest, and what follows it is unpredictable. So the nodes go
// in waves: several are surveyed, then branched, then their leaves are solved. Within each loop
// the CPU can overlap them, and a node chooses its list without a jump.

struct SmallNode {
  Word excluded;
  Half candidates;
  Half taken;  // K is these, `small_taken_` and `clique_`.

  // Field by field: a compiler would read back whole what it has just stored in parts, which
  // stalls.
  PARMCE_INLINE void store(SmallNode& place) const {
    place.excluded = excluded;
    place.candidates = candidates;
    place.taken = taken;
  }
};

// Repacks a narrow node, and searches it.
void shrink(Word candidates, const Word* excluded, std::size_t excluded_count, Word taken,
            std::size_t size) {
  if (size + count_bits(candidates) < settings.min_size) return;
  const Packer<kHalfBits, Word> pack{candidates};
  std::size_t count = 0;
  for (const std::size_t column : Members(candidates)) {
    const Half row = pack(rows_[column]);
    small_closed_[count] = row | Half{1} << count;
    small_rows_[count++] = row;
  }
  for (std::size_t i = 0; i < excluded_count; ++i) small_rows_[count + i] = pack(excluded[i]);
  if (settings.report == Report::kCliques) from_small_ = Unpacker<kHalfBits>{candidates};
  small_taken_ = taken;
  const SmallNode node{low_bits(excluded_count) << count, Half(low_bits(count)), 0};
  if (count + excluded_count <= kHalfBits) return small<kHalfBits>(node, size);
  small<kWordBits>(node, size);
}

// K has `size` members, besides those that a node has taken.
template <std::size_t kRows>
void small(SmallNode root, std::size_t size) {
  small_.load<kRows>(small_rows_.data(), count_bits(root.candidates));
  open_nodes_[0] = root;
  for (std::size_t open = 1; open != 0;) {
    if (open + kWaveBranches > open_nodes_.size()) open_nodes_.resize(2 * (open + kWaveBranches));
    const std::size_t wave = std::min(open, kWaveNodes);
    steps_ -= kSmallNodeSteps * wave;
    SmallNode* top = open_nodes_.data() + open - wave;
    SmallNode* leaves = leaves_.data();
    std::array<SmallNode, kWaveNodes + 1> forks;
    std::array<SmallMatrix::Scores<kRows>, kWaveNodes + 1> scores;
    std::size_t fork_count = 0;
    for (SmallNode node : std::span(top, wave)) {
      const Half universal = scores[fork_count].take(small_, node.candidates, node.excluded);
      node = {small_.adjacent_to_all(node.excluded, universal), node.candidates ^ universal,
              node.taken | universal};
      const bool is_leaf = fits_leaf(node.candidates);
      node.store(*leaves);
      node.store(forks[fork_count]);
      leaves += is_leaf;
      fork_count += !is_leaf;
    }

    // Steps 2 and 3. An excluded vertex that covers the candidates leaves no branch.
    std::array<Half, kWaveNodes> ext;
    for (std::size_t i = 0; i < fork_count; ++i) {
      const SmallNode& node = forks[i];
      ext[i] = node.candidates & ~small_rows_[scores[i].best(node.candidates | node.excluded)];
      if (bounded_) ext[i] = bounded_branches(node, ext[i], size);
    }

    for (std::size_t i = 0; i < fork_count; ++i) {
      SmallNode node = forks[i];
      // Step 4. After its branch, q moves from cand to fini.
      for (Half branches = ext[i]; branches != 0; branches &= branches - 1) {
        const std::size_t q = std::countr_zero(branches);
        const Half bit = branches & -branches;
        const SmallNode child{small_.adjacent_to(node.excluded, q),
                              node.candidates & small_rows_[q], node.taken | bit};
        const bool is_leaf = fits_leaf(child.candidates);
        child.store(*leaves);
        child.store(*top);
        leaves += is_leaf;
        top += !is_leaf;
        node.candidates ^= bit;
        node.excluded |= bit;
      }
    }
    open = top - open_nodes_.data();
    solve_leaves({leaves_.data(), leaves}, size);
  }
}

Half bounded_branches(SmallNode node, Half branches, std::size_t size) {
  const Rows<Half, OneWord> rows{small_rows_.data(), {}};
  size += count_bits(node.taken);
  return branches != 0 && apply_bounds(rows, &node.candidates, size, &branches) ? branches : 0;
}

void solve_leaves(std::span<const SmallNode> leaves, std::size_t size) {
  const bool only_counted = !bounded_ && settings.report == Report::kTotal;
  std::uint64_t count = 0;
  for (const auto [excluded, candidates, taken] : leaves) {
    const Packer<kTableCandidates, Half> pack{candidates};
    Subsets ruled_out = {};
    rule_out_by_candidates(small_closed_.data(), candidates, pack, ruled_out);
    for (Word rest = excluded; rest != 0; rest &= rest - 1) {
      ruled_out |= as_vector(kSubsetsOf[pack(small_rows_[std::countr_zero(rest)])]);
    }
    const Subsets maximal = ~ruled_out | Subsets{(candidates | excluded) == 0, 0, 0, 0};
    if (only_counted) {
      count += count_subsets(maximal);
    } else {
      report_leaf(maximal, candidates, taken, size + count_bits(taken));
    }
  }
  found += count;
}
