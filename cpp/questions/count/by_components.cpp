#include "questions/count/by_components.hpp"

#include "base/threads/parallel.hpp"
#include "base/threads/stack.hpp"
#include "search/kernel/tables.hpp"

namespace parmce {
namespace {

// Enough levels of two-way splits to feed any machine; more would only deepen the stack.
constexpr std::size_t kParallelLevels = 40;

template <class Tally>
struct Context {
  ComponentCaches<Tally>& caches;
  const Task& task;
  bool in_parallel;
  std::atomic<std::size_t> branches = 0;

  void note_branches(std::size_t count) {
    branches += count;
    task.report_steps(static_cast<std::int64_t>(kStepsPerBranch * count));
  }
};

template <class Tally>
Tally count_narrow(const Splitter<WideSet>& splitter, const WideProblem& component,
                   Context<Tally>& context);

template <class Set, class Tally>
class Counter {
 public:
  // The arguments are those of Splitter::renumber.
  template <class... Arguments>
  static Tally count_renumbered(Context<Tally>& context, const Arguments&... arguments) {
    Counter counter(context);
    Problem problem = counter.splitter_.renumber(arguments...);
    Tally tally = counter.count(std::move(problem), 0);
    context.note_branches(counter.branches_);
    // A cancelled parallel_for returns as if it had finished.
    context.task.stop().check();
    return tally;
  }

 private:
  static constexpr bool kWide = std::is_same_v<Set, WideSet>;
  static constexpr bool kBySize = requires(Tally tally) { tally.keep_up_to(0); };

  using Problem = typename Splitter<Set>::Problem;

  explicit Counter(Context<Tally>& context) : context_(context) {}

  Tally count(Problem problem, std::size_t depth) {
    const std::optional<Set> universal = splitter_.simplify(problem);
    if (!universal) return {};
    Tally tally = Tally::one();
    while (!problem.candidates.empty()) {
      tally.multiply(count_component(splitter_.split_off_component(problem), depth));
      if constexpr (kBySize) tally.keep_up_to(context_.caches.max_size);
      if (tally.empty()) return tally;
    }
    std::vector<Vertex> free;
    for (const std::size_t v : universal->members()) {
      only_maximal_ ? tally.take(splitter_.vertices()[v]) : free.push_back(splitter_.vertices()[v]);
    }
    if constexpr (kBySize) {
      tally.allow(free, context_.caches.max_size);
    } else {
      tally.allow(free);
    }
    return tally;
  }

  Tally count_component(const Problem& component, std::size_t depth) {
    if constexpr (!kWide) {
      if (component.candidates.size() <= kTableCandidates) return count_small(component);
    }
    context_.task.stop().check();
    if (const Tally* const known = cache().find(key_of(component))) return *known;
    Tally tally = count_new_component(component, depth);
    cache().store(key_of(component), tally);
    return tally;
  }

  // Tests all subsets of the candidates at once, as the kernel's leaves do. A subset is a maximal
  // clique if it has exactly those candidates of which it has no non-neighbour.
  Tally count_small(const Problem& component) const {
    std::array<Vertex, kTableCandidates> vertices{};
    std::array<std::uint8_t, kWordBits> local_bit;
    unsigned count = 0;
    for (const std::size_t v : component.candidates.members()) {
      vertices[count] = splitter_.vertices()[v];
      local_bit[v] = 1 << count++;
    }
    const auto subsets_outside = [&](Set set) -> const auto& {
      set.keep(component.candidates);
      unsigned outside = low_bits(count);
      for (const std::size_t v : set.members()) outside ^= local_bit[v];
      return kSubsetsOf[outside].words;
    };
    auto wanted = kSubsetsOf[low_bits(count)].words;
    const SubsetTable* with = kSubsetsWith.data();
    for (const std::size_t v : component.candidates.members()) {
      const auto& inside_row = subsets_outside(splitter_.non_neighbors(v));
      for (std::size_t w = 0; w < kTableWords; ++w) {
        wanted[w] &= ~((inside_row[w] ^ with->words[w]) & (with->words[w] | -Word{only_maximal_}));
      }
      ++with;
    }
    for (const Set& clause : component.clauses) {
      const auto& unmet = subsets_outside(clause);
      for (std::size_t w = 0; w < kTableWords; ++w) wanted[w] &= ~unmet[w];
    }
    return Tally::of_subsets(wanted, std::span(vertices).first(count));
  }

  Tally count_new_component(const Problem& component, std::size_t depth) {
    if constexpr (kWide) {
      if (component.candidates.size() <= kWordBits)
        return count_narrow(splitter_, component, context_);
      if (stack_is_low()) {
        Tally tally;
        on_new_stack([&] { tally = count_new_component(component, depth); });
        return tally;
      }
    }
    const std::size_t v = splitter_.choose(component);
    std::array<Tally, 2> sides;
    const auto count_side = [&](std::size_t side) {
      Problem rest = splitter_.branch(component, v, side == 0);
      if (!only_maximal_) rest.clauses.clear();
      sides[side] = count(std::move(rest), depth + 1);
    };
    if (kWide && depth < kParallelLevels && context_.in_parallel) {
      parallel_tasks(2, count_side);
    } else {
      count_side(0);
      count_side(1);
    }
    kWide ? context_.note_branches(kBranchesPerWideOne) : void(++branches_);
    if (!sides[0].empty()) sides[0].take(splitter_.vertices()[v]);
    sides[0].add(sides[1]);
    return std::move(sides[0]);
  }

  // A wide counter is shared between threads; a narrow one stays on the thread that made it.
  ComponentCache<Tally>& cache() const {
    return kWide ? context_.caches.local(context_.task.tuning().cache_bytes) : own_cache_;
  }

  const std::vector<Word>& key_of(const Problem& component) const {
    std::vector<Word>& key = cache().scratch_key;
    key.clear();
    key.push_back(numbering_);
    for (const Word word : component.candidates.words()) key.push_back(word);
    for (const Set& clause : component.clauses) {
      for (const Word word : clause.words()) key.push_back(word);
    }
    return key;
  }

  Context<Tally>& context_;
  ComponentCache<Tally>& own_cache_ = context_.caches.local(context_.task.tuning().cache_bytes);
  Word numbering_ = context_.caches.numberings.fetch_add(1, std::memory_order_relaxed);
  bool only_maximal_ = context_.caches.excluded == Excluded::kAsRows;
  Splitter<Set> splitter_;
  std::size_t branches_ = 0;
};

template <class Tally>
Tally count_narrow(const Splitter<WideSet>& splitter, const WideProblem& component,
                   Context<Tally>& context) {
  const std::size_t first_clause = splitter.vertices().size();
  std::vector<RowNumber> columns;
  for (const std::size_t v : component.candidates.members()) columns.push_back(v);
  std::vector<RowNumber> clauses(component.clauses.size());
  std::iota(clauses.begin(), clauses.end(), first_clause);
  const auto misses = [&](RowNumber row, RowNumber column) {
    return (row < first_clause ? splitter.non_neighbors(row)
                               : component.clauses[row - first_clause])
        .has(column);
  };
  return Counter<NarrowSet, Tally>::count_renumbered(context, columns, clauses, splitter.vertices(),
                                                     misses);
}

}  // namespace

std::size_t steps_to_count(const Splitter<WideSet>& splitter, const WideProblem& component,
                           const StopFlag& stop) {
  ComponentCaches<TotalTally> caches;
  std::size_t branches = 0;
  const auto count = [&](std::size_t /*item*/, Task& task) {
    Context<TotalTally> context{caches, task, false};
    count_narrow(splitter, component, context);
    branches = context.branches;
  };
  Scheduler(Tuning(), stop).run(1, count, Parallelism::kNone);
  return kStepsPerBranch * branches;
}

template <class Tally>
Tally count_by_components(const Node& node, ComponentCaches<Tally>& caches, Task& task,
                          bool in_parallel) {
  const std::size_t count = node.candidate_columns().size();
  Context<Tally> context{caches, task, in_parallel};
  Tally tally = count <= kWordBits ? Counter<NarrowSet, Tally>::count_renumbered(context, node)
                                   : Counter<WideSet, Tally>::count_renumbered(context, node);
  task.charge(kStepsPerBranch * (context.branches + count));
  if (tally.empty()) return tally;
  for (const Vertex v : node.clique) tally.take(v);
  if constexpr (requires { tally.total; }) {
    if (has_empty_clique(node, caches.excluded)) tally.total = tally.total.less_one();
  }
  return tally;
}

template TotalTally count_by_components(const Node&, ComponentCaches<TotalTally>&, Task&, bool);
template SizeTally count_by_components(const Node&, ComponentCaches<SizeTally>&, Task&, bool);
template VertexTally count_by_components(const Node&, ComponentCaches<VertexTally>&, Task&, bool);
template VertexSizeTally count_by_components(const Node&, ComponentCaches<VertexSizeTally>&, Task&,
                                             bool);
template EdgeTally count_by_components(const Node&, ComponentCaches<EdgeTally>&, Task&, bool);
template EdgeSizeTally count_by_components(const Node&, ComponentCaches<EdgeSizeTally>&, Task&,
                                           bool);

}  // namespace parmce
