// Judgements about a node's candidates that serve rows of any width.

// The rows of the candidates. Width is std::size_t, or a FixedWidth so that the loops vanish.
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

template <std::size_t kWords>
using FixedWidth = std::integral_constant<std::size_t, kWords>;
using OneWord = FixedWidth<1>;

// Writes into `packed` the bits of some rows that `columns` picks. Its rows must come empty.
template <class RowNumbers>
void pack_rows(const Matrix& source, const RowNumbers& rows, const Word* columns, Matrix& packed) {
  const std::size_t words = packed.words;
  std::size_t place = 0;
  for (std::size_t w = 0; w < source.words; ++w) {
    if (columns[w] == 0) continue;
    const Packer<kWordBits, Word> pack{columns[w]};
    const std::size_t shift = place % kWordBits;
    const bool spills = shift + count_bits(columns[w]) > kWordBits;
    Word* out = packed.bits.data() + place / kWordBits;
    for (const RowNumber row : rows) {
      const Word bits = pack(source.row(row)[w]);
      out[0] |= bits << shift;
      if (spills) out[1] |= bits >> (kWordBits - shift);
      out += words;
    }
    place += count_bits(columns[w]);
  }
}

// Moves the candidates of `left` into at most `colors` greedy colour classes, last column first,
// while they fit. A clique has at most one member in each, so a larger one must use what is left.
template <class Row, class Width>
void fill_color_classes(Rows<Row, Width> rows, std::size_t colors, Row* left, Row* classes) {
  bool any = true;
  for (Row* open = classes; any && open != classes + colors * rows.words; open += rows.words) {
    std::copy_n(left, std::size_t{rows.words}, open);
    any = false;
    for (std::size_t w = rows.words; w-- > 0;) {
      Row members = 0;
      for (Row rest = open[w]; rest != 0;) {
        const int place = std::bit_width(rest) - 1;
        const Row* const row = rows[w * kWordBits + place];
        members |= Row{1} << place;
        rest &= ~row[w] & ~members;
        for (std::size_t earlier = 0; earlier < w; ++earlier) open[earlier] &= ~row[earlier];
      }
      open[w] = members;
      left[w] ^= members;
      any |= left[w] != 0;
    }
  }
}

// Whether a clique that holds `column` must miss one of the classes. It supposes the opposite: a
// class with one neighbour left forces that one, until a class has none. Those classes and the
// column then yield no more members than the classes alone, so they are retired together.
template <class Row, class Width>
bool absorb(Rows<Row, Width> rows, std::size_t column, Row* classes, std::size_t& colors,
            Row* common) {
  std::copy_n(rows[column], std::size_t{rows.words}, common);
  std::size_t unforced = colors;
  for (bool forced_any = true; std::exchange(forced_any, false);) {
    for (std::size_t c = unforced; c-- > 0;) {
      Row* const members = classes + c * rows.words;
      const std::size_t choices = rows.count_common(members, common);
      if (choices > 1) continue;
      if (choices == 1) {
        std::size_t w = 0;
        while ((members[w] & common[w]) == 0) ++w;
        const Row* const row = rows[w * kWordBits + std::countr_zero(members[w] & common[w])];
        for (std::size_t i = 0; i < rows.words; ++i) common[i] &= row[i];
        forced_any = true;
      }
      Row* const last = classes + --unforced * rows.words;
      for (std::size_t i = 0; i < rows.words; ++i) std::swap(members[i], last[i]);
      if (choices == 0) {
        colors = unforced;
        return true;
      }
    }
  }
  return false;
}

// Removes from `left` candidates that together hold no clique of more than `colors` members.
// `scratch` has room for colors + 1 rows.
template <class Row, class Width>
void remove_colorable(Rows<Row, Width> rows, std::size_t colors, Row* left, Row* scratch) {
  Row* const classes = scratch + rows.words;
  fill_color_classes(rows, colors, left, classes);
  for (std::size_t w = rows.words; w-- > 0;) {
    for (Row rest = left[w]; rest != 0;) {
      const int place = std::bit_width(rest) - 1;
      if (!absorb(rows, w * kWordBits + place, classes, colors, scratch)) return;
      left[w] = rest ^= Row{1} << place;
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

// Whether counting by components (questions/count/) is likely to beat visiting these candidates, of
// which none is adjacent to all others. One of its nodes costs as much as some thirty visited
// cliques, so it needs many cliques, and non-edges that fall into components now or after a few
// branches. `scratch` has room for two rows.
template <class Row, class Width>
bool is_near_clique(Rows<Row, Width> rows, const Row* candidates, Row* scratch,
                    std::size_t most_in_component = kAnySize) {
  Row* const component = scratch;
  Row* const todo = scratch + rows.words;
  // The more candidates, the more non-neighbours each may have; but beyond about ten, nothing
  // comes apart. The mean is harmonic, since a few badly connected candidates are soon branched
  // off.
  constexpr float kCandidatesPerNonNeighbor = 10;
  constexpr float kMarginCandidates = 26;
  constexpr float kMostNonNeighbors = 10;
  // With fewer, the other components would multiply the count by too little.
  constexpr std::size_t kFewestOutside = 12;
  constexpr std::size_t kMinCandidates = 33;
  constexpr std::size_t kMostInComponent = 4096;  // Each level of recursion copies the clauses.
  const std::size_t count = rows.count(candidates);
  if (count < kMinCandidates) return false;

  // Grow each component in turn, counting its members' non-neighbours on the way.
  std::fill_n(component, std::size_t{rows.words}, 0);
  std::fill_n(todo, std::size_t{rows.words}, 0);
  float reciprocals = 0;
  std::size_t largest_component = 0;
  for (std::size_t seen = 0; seen < count;) {
    std::size_t w = 0;
    while ((candidates[w] & ~component[w]) == 0) ++w;
    const Row unseen = candidates[w] & ~component[w];
    component[w] |= todo[w] = unseen & -unseen;
    std::size_t size = 0;
    while (w < rows.words) {
      if (todo[w] == 0) {
        ++w;
        continue;
      }
      const Row* const row = rows[w * kWordBits + std::countr_zero(todo[w])];
      todo[w] &= todo[w] - 1;
      for (std::size_t i = 0; i < rows.words; ++i) {
        todo[i] |= candidates[i] & ~row[i] & ~component[i];
        component[i] |= todo[i];
      }
      reciprocals += 1.0F / static_cast<int>(count - rows.count_common(row, candidates));
      ++size;
      w = 0;
    }
    if (size > std::min(most_in_component, kMostInComponent)) return false;
    largest_component = std::max(largest_component, size);
    seen += size;
  }
  const float allowed =
      std::min((count - kMarginCandidates) / kCandidatesPerNonNeighbor, kMostNonNeighbors);
  return count / reciprocals - 1 <= allowed ||
         count - largest_component >= std::max(kFewestOutside, count / 8);
}
