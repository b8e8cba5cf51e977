// ParIMCESub.
//
// Returns  every clique that was maximal, and that a new clique now holds, once.
// Needs    the batch's new cliques, and a store of all that were maximal before it.
// Idea     A subsumed clique is maximal in what is left of a new clique without its new edges. So
//          split each new clique along those edges, and look the pieces up in the store. Several
//          threads may find one piece, but only the thread that erases it reports it.
#include "dynamic/par_imce_sub.hpp"

#include "questions/list.hpp"

namespace parmce {
namespace {

constexpr std::size_t kStoreSteps = 30;  // The cost of one insertion or erasure.

// Finds the maximal cliques of the old graph within a new clique, whose members ascend. The paper
// splits the clique at one new edge after another, which can give exponentially many more pieces.
void split_along_new_edges(std::span<const Vertex> clique, const ChangingGraph& graph,
                           Solver& solver, Task& task) {
  Matrix& matrix = solver.matrix(task);
  matrix.candidates.assign(clique.begin(), clique.end());
  matrix.barred.clear();
  matrix.words = words_for(clique.size());
  matrix.rows = clique.size();
  matrix.bits.resize(matrix.rows * matrix.words);
  for (std::size_t i = 0; i < clique.size(); ++i) {
    Word* const row = matrix.row(i);
    for (std::size_t w = 0; w < matrix.words; ++w) row[w] = low_bits(clique.size() - w * kWordBits);
    clear_bit(row, i);
    const NeighborList& list = graph[clique[i]];
    if (const auto inserted = list.run(Link::kInserted); inserted.size() < clique.size()) {
      for (const Vertex v : inserted) {
        const auto at = std::ranges::lower_bound(clique, v);
        if (at != clique.end() && *at == v) clear_bit(row, at - clique.begin());
      }
    } else {
      for (std::size_t j = 0; j < clique.size(); ++j) {
        if (list.link(clique[j]) == Link::kInserted) clear_bit(row, j);
      }
    }
  }
  task.charge(kStoreSteps + clique.size() * matrix.words);
  solver.solve_matrix({}, task);
}

// A new clique that is too large to report may subsume one that is small enough.
KernelSettings without_max_size(KernelSettings settings) {
  settings.max_size = kAnySize;
  return settings;
}

}  // namespace

ParImceSub::ParImceSub(DynamicState& state, ChangeSink& sink, const StopFlag& stop)
    : state_(state),
      sink_(sink),
      removal_([this](const auto& clique) {
        if (state_.store.erase(clique)) pass_on(clique);
      }),
      collecting_(without_max_size(state.query.kernel_settings(&new_cliques_))),
      removing_(state.query.kernel_settings(&removal_)) {
  if (state.store_is_stale) fill_store(stop);
}

void ParImceSub::report(const Batch& batch, BatchCounts& counts) {
  CliqueStore& store = state_.store;
  state_.store_is_stale = true;
  new_cliques_.clear();
  par_imce_new(batch, {.holding = {nullptr, &collecting_}});

  const std::size_t stored = store.size();
  sink_.begin(Side::kBefore);
  par_imce_new(batch, {.holding = {&removing_, nullptr}, .isolated = {&removing_, nullptr}});
  auto cliques = new_cliques_.cliques();
  batch.passes.for_each(cliques.size(), [&](std::size_t i, Task& task) {
    split_along_new_edges(cliques[i], state_.graph, removing_, task);
  });
  sink_.finish();
  const std::size_t kept = store.size();

  // The store cannot tell which pieces of a clique that lost an edge are now maximal, so search.
  par_imce_new(batch, {.subsumed = {nullptr, &collecting_}, .isolated = {nullptr, &collecting_}});
  cliques = new_cliques_.cliques();
  sink_.begin(Side::kAfter);
  batch.passes.for_each(cliques.size(), [&](std::size_t i, Task& task) {
    task.charge(kStoreSteps);
    if (cliques[i].size() > state_.query.max_size) return;
    store.insert({cliques[i].begin(), cliques[i].end()});
    pass_on(cliques[i]);
  });
  sink_.finish();
  counts.gone_cliques = stored - kept;
  counts.new_cliques = store.size() - kept;
}

void ParImceSub::fill_store(const StopFlag& stop) {
  state_.store.clear();
  const auto copy = std::make_shared<Snapshot>(state_.graph.snapshot(stop));
  EachClique storing([&](CliqueStore::Clique clique) {
    for (Vertex& v : clique) v = copy->vertices[v];
    state_.store.insert(std::move(clique));
  });
  Query all;
  all.min_size = state_.query.min_size;
  all.max_size = state_.query.max_size;
  const Search search({copy, &copy->graph}, all, {}, stop);
  send_cliques({search, Part(), nullptr, stop}, storing);
  state_.store_is_stale = false;
}

void ParImceSub::pass_on(std::span<const Vertex> clique) {
  if (sink_.takes_cliques()) sink_.take(CliqueFamily::of(clique));
}

}  // namespace parmce
