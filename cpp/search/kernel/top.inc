// The kernel for the best maximal cliques: TTT, pruned by the scores on a leaderboard.
//
// Returns  to the leaderboard, each maximal clique of a node that could get onto it.
// Idea     A node's bar is the lowest among its vertices. Its branches are the candidates that a
//          colouring bound cannot keep below the bar, or the pivot's non-neighbours if those are
//          far fewer. Two kinds of node take one branch, and then look at the rest again:
//
//   - Where only a candidate has so low a bar, that candidate. The rest then has a higher one.
//   - Where a clique can at best tie, the least vertex. Ties then come in sorted order, so once a
//     few are found, no later one can win and the node ends.
//
// The matrices of the nodes on the path are in top_levels.inc.

#include "search/kernel/edge_cover.inc"
#include "search/kernel/top_levels.inc"

class TopSearch final : public TopKernel {
 public:
  TopSearch(Leaderboard& board, SizeBounds sizes, const StopFlag& stop)
      : board_(board), scoring_(board.scoring), sizes_(sizes), levels_(board.scoring, stop) {}

  void search(const Node& node, std::int64_t& steps, std::vector<ScoredNode>& open) override {
    start(node.clique, node.excluded, steps, open);
    columns_ = node.candidates;
    if (has_enough_members(*node.matrix)) {
      gains_.clear();
      const Level level = levels_.load(*node.matrix, columns_, excluded_, clique_, gains_, steps_);
      search_whole(level, levels_.score_of(clique_), 0, kNeverLost);
    }
    steps = steps_;
  }

  void search(const ScoredNode& node, std::int64_t& steps, std::vector<ScoredNode>& open) override {
    start(node.clique, node.excluded, steps, open);
    gains_.assign(node.gains.begin(), node.gains.end());
    search_among(levels_.adopt(node.matrix), node.candidates, node.score, 0, kNeverLost);
    steps = steps_;
  }

 private:
  using Level = TopLevels::Level;

  static constexpr std::int64_t kNeverLost = -2;
  // The bound leaves badly connected candidates, whose branches are far smaller than a pivot's.
  static constexpr std::size_t kSmallerByTheBound = 6;

  template <std::size_t kWords>
  struct Subproblem {
    Columns<kWords> candidates;
    Columns<kWords> excluded;  // The columns that were candidates at this level.
    // The other excluded rows are in `excluded_` from here on, if they have all of `taken`.
    std::size_t first_excluded;
    Columns<kWords> taken;
    std::int64_t score;
    std::size_t first_gain;  // In `gains_`.
    std::int64_t lost_ties;  // A bar at which it is known to lose every tie.
  };

  struct Bar {
    std::int64_t score;
    std::optional<std::size_t> column;  // The one that has it, if it is below the clique's.
  };

  struct Pivot {
    const Word* row = nullptr;
    std::size_t branches = kAnySize;
  };

  void start(const std::vector<Vertex>& clique, const std::vector<RowNumber>& excluded,
             std::int64_t steps, std::vector<ScoredNode>& open) {
    clique_ = clique;
    excluded_ = excluded;
    steps_ = steps;
    open_ = &open;
    has_branched_ = false;
    levels_.clear();
  }

  // The fewest candidates that the clique needs, to gain more than `budget`.
  std::size_t fewest_to_pass(std::int64_t budget) const {
    const std::size_t size = clique_.size();
    return std::max(scoring_.members_to_gain(budget + 1, size),
                    sizes_.min - std::min(sizes_.min, size));
  }

  Bar bar_of(const Matrix& matrix, const Word* candidates) const {
    if (!board_.is_by_vertex()) return {board_.bar(0), {}};
    Bar least = {std::numeric_limits<std::int64_t>::max(), {}};
    for (const Vertex v : clique_) least.score = std::min(least.score, board_.bar(v));
    for (const std::size_t column : Members(candidates, matrix.words)) {
      const std::int64_t bar = board_.bar(matrix.candidates[column]);
      if (bar < least.score) least = {bar, column};
    }
    return least;
  }

  // Most subproblems end here, by their sizes alone, before they are copied and weighed. Candidates
  // with too few neighbours leave `columns_`.
  bool has_enough_members(const Matrix& matrix) {
    const std::size_t size = clique_.size();
    const std::int64_t bar = bar_of(matrix, columns_.data()).score;
    const std::size_t members = std::max(scoring_.members_to_gain(bar, 0), sizes_.min);
    if (members <= size + kUnhelpfulColors) return true;
    const Rows<Word, std::size_t> rows{matrix.bits.data(), matrix.words};
    std::size_t count = rows.count(columns_.data());
    for (std::size_t before = 0; std::exchange(before, count) != count;) {
      if (size + count < members) return false;
      steps_ -= 1 + count * (1 + rows.words) / 8;
      for (const std::size_t column : Members(columns_)) {
        if (size + 1 + rows.count_common(rows[column], columns_.data()) >= members) continue;
        clear_bit(columns_.data(), column);
        --count;
      }
    }
    if (size + count < members) return false;
    scratch_.resize((count + 2) * rows.words);
    std::ranges::copy(columns_, scratch_.begin());
    remove_colorable(rows, members - size - 1, scratch_.data(), scratch_.data() + rows.words);
    return rows.count(scratch_.data()) != 0;
  }

  void search_whole(Level level, std::int64_t score, std::size_t first_gain,
                    std::int64_t lost_ties) {
    const std::size_t first_excluded = excluded_.size();
    for (std::size_t row = level->candidates.size(); row < level->rows; ++row) {
      excluded_.push_back(row);
    }
    levels_.all_columns(*level, columns_);
    search_among(level, columns_, score, first_excluded, lost_ties, first_gain);
  }

  void search_among(Level level, const std::vector<Word>& candidates, std::int64_t score,
                    std::size_t first_excluded, std::int64_t lost_ties,
                    std::size_t first_gain = 0) {
    with_width(level->words, [&]<std::size_t kWords>(FixedWidth<kWords>) {
      const Columns<kWords> all(candidates.data(), level->words);
      Columns<kWords> none = all;
      none.remove(all.data());
      Subproblem<kWords> node{all, none, first_excluded, none, score, first_gain, lost_ties};
      expand(level, node);
    });
    levels_.pop();
  }

  template <std::size_t kWords>
  PARMCE_INLINE void take(const WeighedMatrix& matrix, Subproblem<kWords>& node,
                          std::size_t column) {
    clique_.push_back(matrix.candidates[column]);
    node.candidates.keep(matrix.row(column));
    node.excluded.keep(matrix.row(column));
    node.taken.insert(column);
    if (matrix.stride == 0) {
      node.score += matrix.vertex_weights.empty() ? 1 : matrix.vertex_weights[column];
      return;
    }
    const std::size_t stride = matrix.stride;
    const std::size_t old = std::exchange(node.first_gain, gains_.size());
    gains_.resize(node.first_gain + stride);
    const std::int32_t* __restrict const before = &gains_[old];
    const std::int32_t* __restrict const edges = matrix.edges_of(column);
    std::int32_t* __restrict const after = &gains_[node.first_gain];
    node.score += before[column];
    for (std::size_t first = 0; first < stride; first += WeighedMatrix::kBlockColumns) {
      for (std::size_t i = first; i < first + WeighedMatrix::kBlockColumns; ++i) {
        after[i] = before[i] + std::max(edges[i], 0);
      }
    }
  }

  // Takes the candidates that are adjacent to all others, and excludes those that are in no clique
  // of `fewest` candidates. Returns the best pivot among the rest, or nothing if too few are left.
  template <std::size_t kWords>
  PARMCE_INLINE std::optional<Pivot> simplify(const WeighedMatrix& matrix, Subproblem<kWords>& node,
                                              std::size_t fewest) {
    std::size_t count = node.candidates.count();
    Pivot pivot;
    for (bool dropped = true; std::exchange(dropped, false);) {
      if (count < fewest) return std::nullopt;
      steps_ -= 2 + count * (1 + matrix.words) / 8;
      pivot = {};
      const Columns<kWords> tried = node.candidates;
      for (const std::size_t column : Members(tried.data(), tried.words())) {
        const std::size_t degree = node.candidates.count_common(matrix.row(column));
        if (degree + 1 == count) {
          take(matrix, node, column);
          fewest -= fewest != 0;
          --count;
        } else if (degree + 1 < fewest) {
          node.candidates.erase(column);
          node.excluded.insert(column);
          dropped = true;
          --count;
        } else if (count - degree < pivot.branches) {
          pivot = {matrix.row(column), count - degree};
        }
      }
    }
    return pivot;
  }

  // Drops the excluded rows that no longer matter, and tries the others as pivots. A pivot without
  // branches could join every clique of the node.
  template <std::size_t kWords>
  PARMCE_INLINE void survey_excluded(const Matrix& matrix, Subproblem<kWords>& node, Pivot& pivot) {
    const std::size_t count = node.candidates.count();
    const auto try_pivot = [&](const Word* row) {
      const std::size_t branches = count - node.candidates.count_common(row);
      if (branches < pivot.branches) pivot = {row, branches};
      return branches != count;
    };
    for (const std::size_t column : Members(node.excluded.data(), node.excluded.words())) {
      try_pivot(matrix.row(column));
    }
    const std::size_t taken = node.taken.count();
    const std::size_t end = excluded_.size();
    steps_ -= (end - node.first_excluded) * (1 + matrix.words) / 8;
    for (std::size_t i = std::exchange(node.first_excluded, end); i < end; ++i) {
      const RowNumber row = excluded_[i];
      if (node.taken.count_common(matrix.row(row)) == taken && try_pivot(matrix.row(row))) {
        excluded_.push_back(row);
      }
    }
  }

  // Candidates of which a clique needs one, to gain more than `budget`.
  template <std::size_t kWords>
  Columns<kWords> uncovered(const WeighedMatrix& matrix, const Subproblem<kWords>& node,
                            std::int64_t budget) {
    Columns<kWords> left = node.candidates;
    const std::size_t fewest = fewest_to_pass(budget);
    Cover<kWords>& cover = std::get<Cover<kWords>>(covers_);
    if (clique_.size() + std::max<std::size_t>(fewest, 1) > sizes_.max) {
      left.remove(left.data());
    } else if (budget >= 0 && matrix.stride != 0) {
      steps_ -= edge_cover_.remove_covered(matrix, &gains_[node.first_gain], budget, left);
    } else if (budget >= 0 && !matrix.vertex_weights.empty()) {
      for (const std::size_t column : Members(node.candidates.data(), left.words())) {
        if (matrix.vertex_weights[column] == 0) left.erase(column);
      }
      steps_ -= cover.remove_covered(matrix, matrix.vertex_weights, budget, left);
    } else if (fewest > 1) {
      steps_ -= cover.remove_covered(matrix, {}, fewest - 1, left);
      return left;
    }
    if (clique_.size() + kUnhelpfulColors >= sizes_.min || left.is_empty()) return left;
    Columns<kWords> for_size = node.candidates;
    steps_ -= cover.remove_covered(matrix, {}, fewest - 1, for_size);
    return for_size.count() < left.count() ? for_size : left;
  }

  // Whether every maximal clique of the node is above the size bounds.
  template <std::size_t kWords>
  bool is_too_large(const Matrix& matrix, const Columns<kWords>& candidates) {
    if (clique_.size() + candidates.count() <= sizes_.max) return false;
    scratch_.resize(matrix.words);
    const Rows<Word, std::size_t> rows{matrix.bits.data(), matrix.words};
    return clique_.size() + fewest_members(rows, candidates.data(), scratch_.data()) > sizes_.max;
  }

  // If a clique of the node might win a tie, the one branch that it should take first.
  template <std::size_t kWords>
  std::optional<std::size_t> branch_for_ties(const Matrix& matrix, const Subproblem<kWords>& node,
                                             std::int64_t bar) {
    const Members columns(node.candidates.data(), node.candidates.words());
    const std::size_t size = clique_.size();
    for (const std::size_t column : columns) clique_.push_back(matrix.candidates[column]);
    const std::optional<Vertex> next = board_.branch_for_ties(clique_, size, bar);
    steps_ -= 2 + clique_.size() / 4;
    clique_.resize(size);
    if (!next) return std::nullopt;
    return std::ranges::find(matrix.candidates, *next) - matrix.candidates.begin();
  }

  template <std::size_t kWords>
  void expand(Level level, Subproblem<kWords>& node) {
    if constexpr (kWords == 0) {
      if (stack_is_low()) return on_new_stack([&] { expand(level, node); });
    }
    while (expand_once(level, node)) {
    }
  }

  // Returns true if the node must be looked at again.
  template <std::size_t kWords>
  PARMCE_INLINE bool expand_once(Level level, Subproblem<kWords>& node) {
    const WeighedMatrix& matrix = *level;
    if (steps_ < 0 && has_branched_) return leave_open(level, node), false;
    const Bar bar = bar_of(matrix, node.candidates.data());
    const auto budget = [&] { return bar.score - node.score - (node.lost_ties != bar.score); };
    std::optional<Pivot> pivot = simplify(matrix, node, fewest_to_pass(budget()));
    if (!pivot) return false;
    if (node.candidates.is_empty()) {
      if (budget() >= 0 || clique_.size() > sizes_.max) return false;
      survey_excluded(matrix, node, *pivot);
      if (pivot->branches == 0) return false;
      board_.take(CliqueFamily::of(clique_));
      steps_ -= 10 + clique_.size();
      ++offers_;
      return false;
    }
    if (bar.column && !has_bit(node.candidates.data(), *bar.column)) return true;

    Columns<kWords> branches = uncovered(matrix, node, budget());
    if (branches.is_empty() || is_too_large(matrix, node.candidates)) return false;
    survey_excluded(matrix, node, *pivot);
    if (pivot->branches == 0) return false;

    std::optional<std::size_t> only = bar.column;
    if (!only && bar.score != Leaderboard::kNoBar && node.lost_ties != bar.score) {
      const Columns<kWords> for_more = uncovered(matrix, node, budget() + 1);
      if (for_more.count() != branches.count() || for_more.is_empty()) {
        only = branch_for_ties(matrix, node, bar.score);
        if (!only) node.lost_ties = bar.score, branches = for_more;
        if (branches.is_empty()) return false;
        if (!for_more.is_empty()) only.reset();
      }
    }
    if (kSmallerByTheBound * (pivot->branches - 1) + 1 < branches.count()) {
      branches = node.candidates;
      branches.remove(pivot->row);
    }
    if (levels_.is_worth_a_level(matrix, node.candidates.count(), branches.count())) {
      return descend_a_level(level, node, branches.count()), false;
    }
    if (only && branches.count() > 1) return branch(level, node, *only), true;

    const std::uint64_t offers = offers_;
    for (std::size_t w = branches.words(); w-- > 0;) {
      while (branches[w] != 0) {
        // A new clique may have raised the bar, and a new bound may leave fewer branches.
        if (offers_ != offers || (steps_ < 0 && has_branched_)) return true;
        const std::size_t column = w * kWordBits + std::bit_width(branches[w]) - 1;
        branches[w] ^= bit_of(column);
        branch(level, node, column);
      }
    }
    return false;
  }

  template <std::size_t kWords>
  void branch(Level level, Subproblem<kWords>& node, std::size_t column) {
    const std::size_t size = clique_.size();
    const std::size_t excluded = excluded_.size();
    const std::size_t gains = gains_.size();
    has_branched_ = true;
    Subproblem<kWords> child = node;
    take(*level, child, column);
    expand(level, child);
    clique_.resize(size);
    excluded_.resize(excluded);
    gains_.resize(gains);
    node.candidates.erase(column);
    node.excluded.insert(column);
  }

  template <std::size_t kWords>
  std::vector<RowNumber>& excluded_rows(const Matrix& matrix, const Subproblem<kWords>& node) {
    rows_.clear();
    for (const std::size_t column : Members(node.excluded.data(), matrix.words)) {
      rows_.push_back(column);
    }
    const std::size_t taken = node.taken.count();
    for (const RowNumber row : std::span(excluded_).subspan(node.first_excluded)) {
      if (node.taken.count_common(matrix.row(row)) == taken) rows_.push_back(row);
    }
    return rows_;
  }

  template <std::size_t kWords>
  void descend_a_level(Level level, const Subproblem<kWords>& node, std::size_t branches) {
    const std::size_t first_gain = gains_.size();
    const Level packed = levels_.pack(*level, node.candidates.data(), excluded_rows(*level, node),
                                      branches, gains_, node.first_gain, steps_);
    search_whole(packed, node.score, first_gain, node.lost_ties);
  }

  template <std::size_t kWords>
  void leave_open(Level level, const Subproblem<kWords>& node) {
    const Word* const candidates = node.candidates.data();
    const std::int32_t* const gains = gains_.data() + node.first_gain;
    open_->push_back({levels_.share(level),
                      clique_,
                      {candidates, candidates + level->words},
                      excluded_rows(*level, node),
                      node.score,
                      {gains, gains + level->stride}});
  }

  Leaderboard& board_;
  const CoarseScoring& scoring_;
  SizeBounds sizes_;
  std::vector<ScoredNode>* open_ = nullptr;
  std::int64_t steps_ = 0;
  bool has_branched_ = false;  // Until then the steps do not count, so that every task gets on.
  std::uint64_t offers_ = 0;

  // Stacks, with a stretch for each node on the path.
  std::vector<Vertex> clique_;
  std::vector<RowNumber> excluded_;
  Buffer<std::int32_t> gains_;
  TopLevels levels_;

  std::tuple<Cover<0>, Cover<1>, Cover<2>, Cover<kWidestFixed>> covers_;
  EdgeCover edge_cover_;
  std::vector<Word> columns_;
  std::vector<Word> scratch_;
  std::vector<RowNumber> rows_;
};

std::unique_ptr<TopKernel> make_top_kernel(Leaderboard& board, SizeBounds sizes,
                                           const StopFlag& stop) {
  return std::make_unique<TopSearch>(board, sizes, stop);
}
