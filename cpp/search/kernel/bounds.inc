// Judgements about a node's candidates that serve rows of any width.

// The rows of the candidates. Width is std::size_t, or OneWord so that the loops vanish.
template <class Row, class Width>
struct Rows {
  const Row* bits;
  Width words;

  PARMCE_INLINE const Row* operator[](std::size_t i) const { return bits + i * words; }
  PARMCE_INLINE std::size_t count(const Row* set) const {
    std::size_t members = 0;
    for (std::size_t w = 0; w < words; ++w) members += count_bits(set[w]);
    return members;
  }
  PARMCE_INLINE std::size_t count_common(const Row* a, const Row* b) const {
    std::size_t members = 0;
    for (std::size_t w = 0; w < words; ++w) members += count_bits(a[w] & b[w]);
    return members;
  }
};

using OneWord = std::integral_constant<std::size_t, 1>;

// Removes `colors` greedy colour classes from `left`. A clique has at most one member in each, so
// one of more than `colors` members must use what remains.
template <class Row, class Width>
void remove_color_classes(Rows<Row, Width> rows, std::size_t colors, Row* left, Row* scratch) {
  for (bool any = true; any && colors > 0; --colors) {
    std::copy_n(left, std::size_t{rows.words}, scratch);
    any = false;
    for (std::size_t w = 0; w < rows.words; ++w) {
      while (scratch[w] != 0) {
        const Row bit = scratch[w] & -scratch[w];
        const Row* const row = rows[w * kWordBits + std::countr_zero(bit)];
        left[w] ^= bit;
        scratch[w] ^= bit;
        for (std::size_t later = w; later < rows.words; ++later) scratch[later] &= ~row[later];
        any = true;
      }
    }
  }
}

// A floor on the candidates in any maximal clique. It must hold each candidate or one of its
// non-neighbours, so it takes a member from each such set that is disjoint from the others.
template <class Row, class Width>
std::size_t fewest_members(Rows<Row, Width> rows, const Row* candidates, Row* claimed) {
  std::fill_n(claimed, std::size_t{rows.words}, 0);
  std::size_t sets = 0;
  for (std::size_t w = 0; w < rows.words; ++w) {
    for (Row rest = candidates[w]; rest != 0; rest &= rest - 1) {
      const Row* const row = rows[w * kWordBits + std::countr_zero(rest)];
      Row overlap = 0;
      for (std::size_t i = 0; i < rows.words; ++i) overlap |= claimed[i] & ~row[i];
      if (overlap != 0) continue;
      for (std::size_t i = 0; i < rows.words; ++i) claimed[i] |= candidates[i] & ~row[i];
      ++sets;
    }
  }
  return sets;
}

// Whether counting by parts (counting.hpp) is likely to beat visiting these candidates, of which
// none is adjacent to all others. One of its nodes costs as much as some thirty visited cliques, so
// it needs many cliques, and non-edges that fall into parts now or after a few branches.
template <class Row, class Width>
bool is_near_clique(Rows<Row, Width> rows, const Row* candidates, Row* part, Row* todo) {
  constexpr std::size_t kFewNonNeighbors = 4;
  constexpr std::size_t kMinCandidates = 33;
  constexpr std::size_t kPart = 12;
  constexpr std::size_t kMaxCandidates = 4096;  // Its recursion must fit a worker's stack.
  const std::size_t count = rows.count(candidates);
  if (count < kMinCandidates || count > kMaxCandidates) return false;

  // Grow one part, adding up its members' non-neighbours on the way.
  std::fill_n(part, std::size_t{rows.words}, 0);
  std::fill_n(todo, std::size_t{rows.words}, 0);
  std::size_t non_edges = 0;
  std::size_t largest_part = 0;
  for (std::size_t seen = 0; seen < count;) {
    std::size_t w = 0;
    while ((candidates[w] & ~part[w]) == 0) ++w;
    const Row unseen = candidates[w] & ~part[w];
    part[w] |= todo[w] = unseen & -unseen;
    std::size_t size = 0;
    while (w < rows.words) {
      if (todo[w] == 0) {
        ++w;
        continue;
      }
      const Row* const row = rows[w * kWordBits + std::countr_zero(todo[w])];
      todo[w] &= todo[w] - 1;
      for (std::size_t i = 0; i < rows.words; ++i) {
        todo[i] |= candidates[i] & ~row[i] & ~part[i];
        part[i] |= todo[i];
      }
      non_edges += count - 1 - rows.count_common(row, candidates);
      ++size;
      w = 0;
    }
    largest_part = std::max(largest_part, size);
    seen += size;
  }
  return non_edges <= kFewNonNeighbors * count ||
         count - largest_part >= std::max(kPart, count / 8);
}
