// The kernel for the best clique: branch and bound with a colouring bound.
//
// Returns  to the incumbent, cliques of a node that reach its threshold, the heaviest among them.
// Idea     A node's budget is the most weight that its clique can gain and still miss the
//          threshold. cover.inc finds candidates that hold no clique heavier than the budget. A
//          better clique needs one of the other candidates, so only those are branches, last column
//          first.
//
// Rows are repacked as the candidates come to fit in fewer words, and a node with many branches
// first puts its columns in degeneracy order, where greedy colouring does better.

#include "search/kernel/columns.inc"
#include "search/kernel/cover.inc"
#include "search/kernel/smallest_last.inc"

class BranchAndBound final : public BestKernel {
 public:
  explicit BranchAndBound(const StopFlag& stop) : stop_(stop), order_(stop) {}

  void search(const Node& node, const VertexWeights& weights, Incumbent& incumbent,
              std::int64_t& steps, std::vector<Fork>& forks) override {
    start(node, weights);
    incumbent_ = &incumbent;
    forks_ = &forks;
    steps_ = steps;
    threshold_ = incumbent.threshold();
    Weight weight = weights.sum(clique_);
    if (simplify(*node.matrix, node.candidates.data(), weight)) {
      const bool is_huge = node.matrix->candidates.size() > kMostCopiedColumns;
      search_level(is_huge ? borrow(node.matrix) : pack(*node.matrix, remaining_.data()), weight,
                   false);
    }
    steps = steps_;
  }

  // Bisects for a small budget that covers every candidate.
  Weight upper_bound(const Node& node, const VertexWeights& weights) override {
    constexpr std::int64_t kPrecision = 1000;
    start(node, weights);
    const Level& level = reorder(*node.matrix, node.candidates.data());
    std::int64_t fails = -1;
    std::int64_t covers = 0;
    for (const Vertex v : level.matrix().candidates) covers += weights.coarse(v);
    while (covers - fails > 1 + covers / kPrecision) {
      stop_.check();
      const std::int64_t budget = (fails + covers) / 2;
      Columns<0> left(level.all.data(), level.matrix().words);
      std::get<Cover<0>>(covers_).remove_covered(level.matrix(), level.weights, budget, left);
      (left.is_empty() ? covers : fails) = budget;
    }
    return weights.sum(clique_) + weights.from_coarse(covers);
  }

 private:
  // A larger matrix is copied only once it has shrunk, or the copies along a path would fill
  // memory.
  static constexpr std::size_t kMostCopiedColumns = 512;

  // A packed or reordered matrix, which the nodes below it share.
  struct Level {
    Matrix own;
    std::shared_ptr<const Matrix> shared;  // If set, it is used in place of `own`.
    std::vector<std::int64_t> weights;     // Each column's coarse weight. Empty if all are 1.
    std::vector<Word> all;                 // The candidates that it began with.

    const Matrix& matrix() const { return shared ? *shared : own; }
  };

  void start(const Node& node, const VertexWeights& weights) {
    weights_ = &weights;
    clique_ = node.clique;
    depth_ = 0;
  }

  void offer_clique(Weight weight) {
    if (weight < threshold_) return;
    incumbent_->take(clique_, weight);
    threshold_ = incumbent_->threshold();
    steps_ -= clique_.size();
  }

  // Adds to the clique the candidates that are adjacent to all others, and drops those with too few
  // neighbours to reach the threshold. The rest go to `remaining_`. Returns false if they need no
  // search.
  bool simplify(const Matrix& matrix, const Word* candidates, Weight& weight) {
    const Rows<Word, std::size_t> rows{matrix.bits.data(), matrix.words};
    remaining_.assign(candidates, candidates + matrix.words);
    std::size_t count = rows.count(candidates);
    std::size_t fewest = weights_->fewest_members(threshold_ - weight);
    for (bool dropped = true; std::exchange(dropped, false) && count >= fewest;) {
      steps_ -= 1 + count * (1 + rows.words) / 8;
      for (const std::size_t column : Members(remaining_)) {
        const std::size_t members = 1 + rows.count_common(rows[column], remaining_.data());
        if (members == count) {
          clique_.push_back(matrix.candidates[column]);
          weight += (*weights_)[clique_.back()];
          fewest -= fewest != 0;
        } else if (members < fewest) {
          dropped = true;
        } else {
          continue;
        }
        clear_bit(remaining_.data(), column);
        --count;
      }
    }
    if (count == 0) offer_clique(weight);
    return count != 0 && count >= fewest;
  }

  Level& push_level() {
    if (levels_.size() == depth_) levels_.emplace_back();
    levels_[depth_].shared.reset();
    return levels_[depth_++];
  }

  void weigh_columns(Level& level) const {
    const std::vector<Vertex>& columns = level.matrix().candidates;
    level.weights.resize(weights_->are_all_one() ? 0 : columns.size());
    for (std::size_t i = 0; i < level.weights.size(); ++i) {
      level.weights[i] = weights_->coarse(columns[i]);
    }
  }

  // A level for `remaining_` that shares the matrix, and does not copy it.
  Level& borrow(const std::shared_ptr<const Matrix>& matrix) {
    Level& level = push_level();
    level.shared = matrix;
    level.all = remaining_;
    weigh_columns(level);
    return level;
  }

  // A level without edges, whose columns are `columns_` of the source.
  Level& new_level(const Matrix& source) {
    Level& level = push_level();
    Matrix& matrix = level.own;
    matrix.is_ordered = false;
    matrix.rows = columns_.size();
    matrix.words = width_for(matrix.rows);
    matrix.bits.assign(matrix.rows * matrix.words, 0);
    matrix.candidates.resize(matrix.rows);
    for (std::size_t i = 0; i < matrix.rows; ++i) {
      matrix.candidates[i] = source.candidates[columns_[i]];
    }
    weigh_columns(level);
    fill_bits(level.all, matrix.rows);
    level.all.resize(matrix.words);
    steps_ -= 2 + matrix.rows * (1 + source.words) / 8;
    return level;
  }

  void list_columns(const Matrix& source, const Word* candidates) {
    columns_.clear();
    for (const std::size_t column : Members(candidates, source.words)) columns_.push_back(column);
  }

  Level& pack(const Matrix& source, const Word* candidates) {
    list_columns(source, candidates);
    Level& level = new_level(source);
    pack_rows(source, columns_, candidates, level.own);
    return level;
  }

  Level& reorder(const Matrix& source, const Word* candidates) {
    list_columns(source, candidates);
    steps_ -= order_.sort(source, candidates, columns_, [&](std::size_t column) {
      return weights_->coarse(source.candidates[column]);
    });
    Level& level = new_level(source);
    order_.copy_rows(source, columns_, level.all.data(), level.own);
    return level;
  }

  // Searches all of the newest level, and drops it.
  void search_level(Level& level, Weight weight, bool is_ordered) {
    const std::size_t words = level.matrix().words;
    with_width(words, [&]<std::size_t kWords>(FixedWidth<kWords>) {
      expand<kWords>(level, {level.all.data(), words}, weight, is_ordered);
    });
    --depth_;
  }

  template <std::size_t kWords>
  void expand(Level& level, Columns<kWords> candidates, Weight weight, bool is_ordered) {
    const Matrix& matrix = level.matrix();
    const std::size_t count = candidates.count();
    if (count == 0) return offer_clique(weight);
    if constexpr (kWords != 1) {
      // A wide row is worth repacking only if that saves a quarter of it.
      if (4 * width_for(count) <= 3 * matrix.words) {
        return search_level(pack(matrix, candidates.data()), weight, false);
      }
    }
    if constexpr (kWords == 0) {
      if (stack_is_low()) {
        return on_new_stack([&] { expand(level, candidates, weight, is_ordered); });
      }
    }
    Columns<kWords> branches = candidates;
    const std::int64_t budget = weights_->coarse_at_most(threshold_ - 1 - weight);
    steps_ -=
        std::get<Cover<kWords>>(covers_).remove_covered(matrix, level.weights, budget, branches);
    if (branches.is_empty()) return;
    // If the budget is most of the candidates, many may be adjacent to all others. Branching would
    // take them one level at a time, and `simplify` takes them at once.
    const bool is_near_clique =
        kWords != 1 && weights_->are_all_one() && std::cmp_greater(4 * budget, 3 * count);
    // Where ties lack only a member or two, nearly every branch has some, in any order.
    const auto are_ties_near = [&] {
      return incumbent_->wants_ties &&
             weights_->fewest_members(threshold_ - weight) <= kUnhelpfulColors;
    };
    const bool is_worth_an_order =
        (branches.count() >= kBranchesWorthAnOrder || is_near_clique) && !are_ties_near();
    if (is_ordered || !is_worth_an_order || (count > kMostCopiedColumns && matrix.is_ordered)) {
      return branch(level, candidates, branches, weight);
    }
    const std::size_t size = clique_.size();
    if (simplify(matrix, candidates.data(), weight)) {
      search_level(reorder(matrix, remaining_.data()), weight, true);
    }
    clique_.resize(size);
  }

  template <std::size_t kWords>
  PARMCE_INLINE void branch(Level& level, Columns<kWords>& candidates, Columns<kWords>& branches,
                            Weight weight) {
    const Matrix& matrix = level.matrix();
    const Weight old_threshold = threshold_;
    for (std::size_t w = branches.words(); w-- > 0;) {
      while (branches[w] != 0) {
        if (steps_ < 0) return leave_fork(level, candidates.data(), branches.data());
        // The threshold has risen, so a new bound may leave fewer branches.
        if (threshold_ != old_threshold) return expand(level, candidates, weight, true);
        const std::size_t column = w * kWordBits + std::bit_width(branches[w]) - 1;
        branches[w] ^= bit_of(column);
        candidates[w] ^= bit_of(column);
        Columns<kWords> next = candidates;
        next.keep(matrix.row(column));
        clique_.push_back(matrix.candidates[column]);
        expand(level, std::move(next), weight + (*weights_)[clique_.back()], false);
        clique_.pop_back();
      }
    }
  }

  void leave_fork(Level& level, const Word* candidates, const Word* branches) {
    const std::size_t words = level.matrix().words;
    if (!level.shared) level.shared = std::make_shared<Matrix>(level.own);
    Fork fork{{level.shared, clique_, {candidates, candidates + words}, {}}, {}};
    for (const std::size_t column : Members(branches, words)) fork.branches.push_back(column);
    std::ranges::reverse(fork.branches);
    forks_->push_back(std::move(fork));
  }

  const StopFlag& stop_;
  const VertexWeights* weights_ = nullptr;
  Incumbent* incumbent_ = nullptr;
  std::vector<Fork>* forks_ = nullptr;
  std::int64_t steps_ = 0;
  Weight threshold_ = 0;

  std::vector<Vertex> clique_;
  std::deque<Level> levels_;
  std::size_t depth_ = 0;
  std::tuple<Cover<0>, Cover<1>, Cover<2>, Cover<kWidestFixed>> covers_;
  std::vector<Word> remaining_;
  std::vector<RowNumber> columns_;
  SmallestLast order_;
};

std::unique_ptr<BestKernel> make_best_kernel(const StopFlag& stop) {
  return std::make_unique<BranchAndBound>(stop);
}
