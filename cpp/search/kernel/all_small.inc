// Part of AllMatrixKernel: counts the SCT leaves of a node with at most 32 candidates. Nodes go in
// waves, as in small.inc. As there, a plain "leaf" is a node of at most eight candidates, which a
// table of all their subsets finishes at once.

// `holds` and `pivots` are the numbers chosen since `shrink` repacked the rows.
struct SmallNode {
  Half candidates;
  std::uint16_t holds;
  std::uint16_t pivots;
};

// Repacks the rows into 32 bits, and counts the whole node.
void shrink(Word candidates, std::size_t holds, std::size_t pivots) {
  const Packer<kHalfBits, Word> pack{candidates};
  std::size_t count = 0;
  for (const std::size_t column : Members(candidates)) {
    const Half row = pack(rows_[column]);
    small_closed_[count] = row | Half{1} << count;
    small_rows_[count++] = row;
  }
  const SmallNode root{Half(low_bits(count)), 0, 0};
  if (count <= kLeafCandidates) return count_leaves({&root, 1}, holds, pivots);
  small_.load<kHalfBits>(small_rows_.data(), count);
  open_nodes_[0] = root;
  for (std::size_t open = 1; open != 0;) open = wave(open, holds, pivots);
}

// Expands the last few open nodes, and returns how many are open afterwards.
std::size_t wave(std::size_t open, std::size_t holds, std::size_t pivots) {
  if (open + kWaveBranches > open_nodes_.size()) open_nodes_.resize(2 * (open + kWaveBranches));
  const std::size_t taken = std::min(open, kWaveNodes);
  steps_ -= kSmallNodeSteps * taken;
  SmallNode* top = open_nodes_.data() + open - taken;
  SmallNode* leaves = leaves_.data();
  std::span nodes(top, taken);
  if (!sizes_.allow_any()) nodes = apply_bounds(nodes, holds, pivots);

  std::array<SmallNode, kWaveNodes + 1> forks;
  std::array<SmallMatrix::Scores<kHalfBits>, kWaveNodes + 1> scores;
  std::size_t fork_count = 0;
  for (SmallNode node : nodes) {
    const Half universal = scores[fork_count].take(small_, node.candidates, 0);
    node.candidates ^= universal;
    node.pivots += count_bits(universal);
    const bool is_leaf = fits_leaf(node.candidates);
    *leaves = forks[fork_count] = node;
    leaves += is_leaf;
    fork_count += !is_leaf;
  }

  std::array<std::uint8_t, kWaveNodes> pivot_columns;
  for (std::size_t i = 0; i < fork_count; ++i)
    pivot_columns[i] = scores[i].best(forks[i].candidates);

  const auto place = [&](Half candidates, std::uint16_t more_holds, std::uint16_t more_pivots) {
    const bool is_leaf = fits_leaf(candidates);
    *leaves = *top = {candidates, more_holds, more_pivots};
    leaves += is_leaf;
    top += !is_leaf;
  };
  for (std::size_t i = 0; i < fork_count; ++i) {
    SmallNode node = forks[i];
    place(node.candidates & small_rows_[pivot_columns[i]], node.holds, node.pivots + 1);
    for (Half rest = node.candidates & ~small_closed_[pivot_columns[i]]; rest != 0;
         rest &= rest - 1) {
      node.candidates ^= rest & -rest;
      place(node.candidates & small_rows_[std::countr_zero(rest)], node.holds + 1, node.pivots);
    }
  }
  count_leaves({leaves_.data(), leaves}, holds, pivots);
  return top - open_nodes_.data();
}

// Drops the nodes that cannot reach the minimum size, and counts at once those within two members
// of the maximum. Returns the others.
std::span<SmallNode> apply_bounds(std::span<SmallNode> nodes, std::size_t holds,
                                  std::size_t pivots) {
  std::size_t kept = 0;
  for (const SmallNode node : nodes) {
    const std::size_t size = holds + node.holds;
    const std::size_t count = count_bits(node.candidates);
    if (size + 2 < sizes_.max) {
      nodes[kept] = node;
      kept += size + pivots + node.pivots + count >= sizes_.min;
      continue;
    }
    std::size_t degrees = 0;
    for (const std::size_t i : Members(node.candidates)) {
      degrees += count_bits(small_rows_[i] & node.candidates);
    }
    count_up_to_edges(counted.row(pivots + node.pivots) + size, count, degrees);
  }
  return nodes.first(kept);
}

// Finds the cliques among each leaf's candidates by table. Each counts as one SCT leaf, in which
// its members are holds.
void count_leaves(std::span<const SmallNode> leaves, std::size_t holds, std::size_t pivots) {
  std::uint64_t* const origin = counted.row(pivots) + holds;
  const std::size_t width = counted.width();
  for (const SmallNode leaf : leaves) {
    const Packer<kTableCandidates, Half> pack{leaf.candidates};
    Subsets cliques = as_vector(kGroupedSubsets.of[low_bits(kLeafCandidates)]);
    Word rest = with_stand_ins(leaf.candidates);
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kLeafCandidates; ++i, rest &= rest - 1) {
      const Word closed = pack(small_closed_[lowest_place<Half>(rest)]);
      cliques &= as_vector(kGroupedSubsets.of[closed]) | as_vector(kGroupedSubsets.without[i]);
    }
    std::array<std::uint64_t, kTableCandidates + 1> by_size = {1};
#pragma GCC unroll 9
    for (const auto [word, first, count, size] : kSubsetGroups) {
      by_size[size] += count_bits(cliques[word] >> first & low_bits(count));
    }
    std::uint64_t* const by_holds = origin + leaf.pivots * width + leaf.holds;
#pragma GCC unroll 9
    for (std::size_t size = 0; size <= kLeafCandidates; ++size) by_holds[size] += by_size[size];
  }
}
