// The bound of the search for the best clique.
//
// Returns  a set of covered candidates, which together hold no clique heavier than a budget. Only
//          the other candidates need a branch.
// Idea     A clique has at most one vertex of each colour class. Three steps cover ever more:
//
//   1  Colour greedily. Each class is an independent set with a weight, and those weights sum to at
//      most the budget. A candidate is covered once its classes together weigh as much as it does.
//      Without weights, that is one class for each candidate, and `budget` classes.
//   2  Recolour, only without weights. A candidate joins a class in which it has one neighbour, if
//      that neighbour can move to a later class.
//   3  Propagate units, as MaxSAT-based clique solvers do. Suppose that a clique has a certain
//      candidate and a vertex of every class. A class with one possible vertex forces it, which
//      rules out its non-neighbours. If a class runs empty, that is a conflict: any clique misses
//      the candidate or one of the classes involved. So their weight covers the candidate too, and
//      is used up.
//
// For example, take the 5-cycle abcde with a budget of 2. The classes {a, c} and {b, d} leave e
// uncovered. But e forces a, and neither b nor d is adjacent to both. So e needs no branch.
template <std::size_t kWords>
class Cover {
 public:
  using Set = Columns<kWords>;

  // Removes the covered candidates from `left`, trying the first columns first, and returns the
  // steps that it took. `weights` has one entry for each column, or is empty if all are 1.
  std::int64_t remove_covered(const Matrix& matrix, std::span<const std::int64_t> weights,
                              std::int64_t budget, Set& left) {
    bits_ = matrix.bits.data();
    words_ = matrix.words;
    work_ = 0;
    if (const std::size_t most = matrix.candidates.size() + 1; classes_.size() < most) grow(most);
    if (weights.empty()) {
      color(budget, left);
      if (!left.is_empty()) recolor(left);
      if (!left.is_empty()) propagate<false>(left);
    } else {
      color_by_weight(weights, budget, left);
      if (!left.is_empty()) propagate<true>(left);
    }
    return 1 + work_ * (1 + words_) / kWorkPerStep;
  }

 private:
  using ClassNumber = std::uint32_t;

  struct Forced {
    std::size_t column;
    ClassNumber by;
    Set possible;  // The vertices that were possible just before `column` was forced.
  };

  static constexpr std::int64_t kWorkPerStep = 12;
  // After so many candidates that propagation cannot cover, more tries are unlikely to pay.
  static constexpr std::size_t kMostFailures = 24;

  PARMCE_INLINE const Word* row(std::size_t column) const {
    return bits_ + column * (kWords == 0 ? words_ : kWords);
  }

  // With thousands of candidates, steps 2 and 3 could take seconds. Stopping early is safe.
  PARMCE_INLINE bool is_out_of_work() const {
    constexpr std::size_t kMostWords = 30'000'000;
    return kWords == 0 && work_ * words_ > kMostWords;
  }

  void grow(std::size_t size) {
    classes_.resize(size);
    forced_.resize(size);
    for (auto* numbers : {&active_, &open_, &causes_}) numbers->resize(size);
    for (auto* amounts : {&class_weights_, &residuals_}) amounts->resize(size);
  }

  // A greedy independent set among `open`.
  PARMCE_INLINE Set next_class(Set open) {
    for (std::size_t w = 0; w < open.words(); ++w) {
      Word members = 0;
      for (Word rest = open[w]; rest != 0;) {
        const Word* const neighbors = row(w * kWordBits + std::countr_zero(rest));
        members |= rest & -rest;
        rest &= (rest - 1) & ~neighbors[w];
        for (std::size_t later = w + 1; later < open.words(); ++later) {
          open[later] &= ~neighbors[later];
        }
      }
      open[w] = members;
    }
    return open;
  }

  void color(std::int64_t budget, Set& uncovered) {
    Set left = uncovered;
    work_ += 2 * left.count();
    std::size_t count = 0;
    for (; std::cmp_less(count, budget) && !left.is_empty(); ++count) {
      classes_[count] = next_class(left);
      left.remove(classes_[count].data());
    }
    class_count_ = count;
    uncovered = left;
  }

  // A class weighs as much as the least residual weight among its members, or the rest of the
  // budget. So each class but the last covers a candidate, and there are no more classes than
  // candidates.
  void color_by_weight(std::span<const std::int64_t> weights, std::int64_t budget, Set& uncovered) {
    Set left = uncovered;
    std::int64_t* const residual = residuals_.data();
    for (const std::size_t column : Members(left.data(), left.words())) {
      residual[column] = weights[column];
    }
    std::size_t count = 0;
    for (; budget > 0 && !left.is_empty(); ++count) {
      Set members = next_class(left);
      std::int64_t weight = budget;
      for (std::size_t w = 0; w < left.words(); ++w) {
        for (Word rest = members[w]; rest != 0; rest &= rest - 1) {
          weight = std::min(weight, residual[w * kWordBits + std::countr_zero(rest)]);
        }
      }
      for (std::size_t w = 0; w < left.words(); ++w) {
        for (Word rest = members[w]; rest != 0; rest &= rest - 1) {
          const bool is_covered = (residual[w * kWordBits + std::countr_zero(rest)] -= weight) == 0;
          left[w] ^= rest & -rest & -Word{is_covered};
        }
      }
      work_ += 4 * members.count();
      classes_[count] = members;
      class_weights_[count] = weight;
      budget -= weight;
    }
    class_count_ = count;
    uncovered = left;
  }

  void recolor(Set& left) {
    const Set tried = left;
    for (const std::size_t column : Members(tried.data(), tried.words())) {
      if (is_out_of_work()) return;
      if (try_to_recolor(column)) left.erase(column);
    }
  }

  PARMCE_INLINE bool try_to_recolor(std::size_t column) {
    Set* const end = classes_.data() + class_count_;
    work_ += class_count_;
    for (Set* own = classes_.data(); own != end; ++own) {
      const std::size_t neighbors = own->count_common(row(column));
      if (neighbors > 1) continue;
      if (neighbors == 1) {
        const std::size_t neighbor = own->first_common(row(column));
        Set* other = own + 1;
        while (other != end && other->meets(row(neighbor))) ++other;
        work_ += other - own;
        if (other == end) continue;
        other->insert(neighbor);
        own->erase(neighbor);
      }
      own->insert(column);
      return true;
    }
    return false;
  }

  template <bool kWeighted>
  void propagate(Set& left) {
    if constexpr (!kWeighted) std::fill_n(class_weights_.begin(), class_count_, 1);
    active_count_ = class_count_;
    std::iota(active_.begin(), active_.begin() + active_count_, 0);
    const Set tried = left;
    std::size_t failures = 0;
    for (const std::size_t column : Members(tried.data(), tried.words())) {
      if (is_out_of_work()) return;
      if (cover_by_conflicts<kWeighted>(column)) {
        left.erase(column);
      } else if (++failures == kMostFailures) {
        return;
      }
    }
  }

  // Covers the column's residual weight by one conflict after another. If those do not suffice, the
  // classes get their weights back.
  template <bool kWeighted>
  PARMCE_INLINE bool cover_by_conflicts(std::size_t column) {
    std::int64_t residual = kWeighted ? residuals_[column] : 1;
    deductions_.clear();
    while (const std::size_t causes = find_conflict<kWeighted>(column)) {
      std::int64_t amount = residual;
      for (std::size_t i = 0; i < causes; ++i)
        amount = std::min(amount, class_weights_[causes_[i]]);
      for (std::size_t i = 0; i < causes; ++i) class_weights_[causes_[i]] -= amount;
      keep_active_classes();
      residual -= amount;
      if (residual == 0) return true;
      for (std::size_t i = 0; i < causes; ++i) deductions_.emplace_back(causes_[i], amount);
    }
    if constexpr (kWeighted) {
      for (const auto& [number, amount] : deductions_) class_weights_[number] += amount;
      // The column will be a branch, so the classes need not cover any of it.
      for (std::size_t i = 0; i < class_count_; ++i) classes_[i].erase(column);
      active_count_ = class_count_;
      std::iota(active_.begin(), active_.begin() + active_count_, 0);
      keep_active_classes();
    }
    return false;
  }

  PARMCE_INLINE void keep_active_classes() {
    std::size_t kept = 0;
    for (const ClassNumber number : std::span(active_.data(), active_count_)) {
      active_[kept] = number;
      kept += class_weights_[number] > 0;
    }
    active_count_ = kept;
  }

  // Unit propagation from `column`. Puts the classes of a conflict in `causes_` and returns their
  // number, or 0 if there is no conflict. With weights a column can be in several classes, so a
  // forced column stays possible for the others.
  template <bool kWeighted>
  PARMCE_INLINE std::size_t find_conflict(std::size_t column) {
    Set possible(row(column), words_);
    if constexpr (kWeighted) possible.insert(column);
    ClassNumber* const open = open_.data();
    const Set* const classes = classes_.data();
    std::size_t open_count = active_count_;
    std::copy_n(active_.data(), open_count, open);
    Forced* next = forced_.data();
    for (bool forced_any = true; std::exchange(forced_any, false);) {
      work_ += 4 + open_count;
      for (std::size_t i = open_count; i-- > 0;) {
        const std::size_t choices = possible.count_common(classes[open[i]].data());
        if (choices > 1) continue;
        if (choices == 0) return analyze_conflict(open[i], next);
        const std::size_t choice = possible.first_common(classes[open[i]].data());
        next->column = choice;
        next->by = open[i];
        next++->possible = possible;
        possible.keep(row(choice));
        if constexpr (kWeighted) possible.insert(choice);
        open[i] = open[--open_count];
        forced_any = true;
      }
    }
    return 0;
  }

  // Walks back through the forced columns. The class that forced one is a cause of the conflict if
  // that column was the first to rule out a member of another cause.
  PARMCE_INLINE std::size_t analyze_conflict(ClassNumber emptied, Forced* end) {
    std::size_t count = 0;
    causes_[count++] = emptied;
    Set members = classes_[emptied];
    while (end != forced_.data()) {
      auto& [column, by, ruled_out] = *--end;
      ruled_out.remove(row(column));
      ruled_out.erase(column);
      if (!members.meets(ruled_out.data())) continue;
      causes_[count++] = by;
      members.add(classes_[by].data());
    }
    return count;
  }

  const Word* bits_ = nullptr;
  std::size_t words_ = 0;
  std::int64_t work_ = 0;  // In operations on a set.

  std::vector<Set> classes_;
  std::size_t class_count_ = 0;
  std::vector<std::int64_t> class_weights_;  // The weight that conflicts have not used up.
  std::vector<std::int64_t> residuals_;      // Each column's weight that no class covers.
  std::vector<ClassNumber> active_;          // The classes that have weight left.
  std::size_t active_count_ = 0;
  std::vector<ClassNumber> open_;
  std::vector<Forced> forced_;
  std::vector<ClassNumber> causes_;
  std::vector<std::pair<ClassNumber, std::int64_t>> deductions_;
};
