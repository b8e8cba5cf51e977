// The nodes of a search for the top cliques that colouring cannot prune.
//
// Idea     The search for the best clique has reductions and a local search, but they lose all
//          other cliques. So it only tells a node's heaviest clique, its witness. If that is below
//          the bar, the node ends. Otherwise it splits in two, with and without one vertex. The
//          half that has the witness need not be asked again.
#include "base/threads/parallel.hpp"
#include "best/best_search.hpp"
#include "questions/top/top_solver.hpp"

namespace parmce {
namespace {

// The candidate outside the witness that has the fewest neighbours. Its half is soon done.
RowNumber loosest_outsider(const Node& node, const Clique& witness) {
  const Matrix& matrix = *node.matrix;
  return std::ranges::min(node.candidate_columns(), {}, [&](RowNumber column) {
    std::size_t degree = 0;
    for (std::size_t w = 0; w < matrix.words; ++w) {
      degree += portable_popcount(matrix.row(column)[w] & node.candidates[w]);
    }
    return std::pair(std::ranges::binary_search(witness, matrix.candidates[column]), degree);
  });
}

}  // namespace

// The search for the best clique knows neither edge weights nor a maximum size.
bool TopSolver::may_be_hard(const Node& node) const {
  return !board_.scoring.exact.is_by_edges() && run_.search.query().max_size == kAnySize &&
         node.candidate_columns().size() > run_.search.tuning().unreduced_candidates;
}

// No clique of the node is heavier than `most`. There is no witness if none reaches `least`.
TopSolver::Heaviest TopSolver::find_heaviest(const Node& node, Weight least, Weight most) {
  struct Offering final : StoredIncumbent {
    Offering(Weight least, Weight most, TopSolver& solver)
        : StoredIncumbent(least), most(most), solver(solver), enough(&solver.run_.stop) {}
    void take(std::span<const Vertex> clique, Weight weight) override {
      if (weight < threshold()) return;
      StoredIncumbent::take(clique, weight);
      if (!clique.empty()) solver.offer(clique);
      if (weight == most) enough.request();
    }
    Weight most;
    TopSolver& solver;
    StopFlag enough;
  } best(least, most, *this);
  const VertexWeights& weights = board_.scoring.exact.vertices();
  best.take(node.clique, weights.sum(node.clique));
  Node weighty{node.matrix, node.clique, node.candidates, {}};
  for (const RowNumber column : node.candidate_columns()) {
    if (weights[node.matrix->candidates[column]] == 0) clear_bit(weighty.candidates.data(), column);
  }
  undisturbed([&] {
    try {
      BestSearch(run_.search.tuning(), best.enough).in_hard_node(weighty, weights, best, false);
    } catch (const Stopped&) {
      run_.stop.check();
    }
  });
  if (best.threshold() == least) return {least - 1};
  Clique witness = best.clique();
  std::ranges::sort(witness);
  return {best.threshold() - 1, witness};
}

void TopSolver::split_hard_node(const Node& node, Heaviest heaviest, Task& task) {
  const VertexWeights& weights = board_.scoring.exact.vertices();
  const std::vector<Vertex>& names = node.matrix->candidates;
  const Clique vertices = named_clique(node.clique, node.candidate_columns(), names);
  const auto column_of = [&](Vertex v) -> RowNumber {
    return std::ranges::find(names, v) - names.begin();
  };
  // Returns the one vertex to split by, if the bars call for one, and the least weight that
  // matters.
  const auto consult_board = [&]() -> std::pair<std::optional<Vertex>, Weight> {
    const auto lowest =
        std::ranges::min_element(vertices, {}, [&](Vertex v) { return board_.bar(v); });
    const std::int64_t bar = board_.bar(*lowest);
    if (board_.is_by_vertex() &&
        std::cmp_greater_equal(lowest - vertices.begin(), node.clique.size())) {
      return {*lowest, 0};
    }
    if (bar == Leaderboard::kNoBar) return {std::nullopt, 0};
    const std::optional<Vertex> for_ties =
        board_.branch_for_ties(vertices, node.clique.size(), bar);
    const Weight least = weights.from_coarse(bar) + (for_ties ? 0 : 1);
    return {heaviest.witness && heaviest.most == least ? for_ties : std::nullopt, least};
  };
  const Weight by_size = weights.are_all_one() ? run_.search.query().min_size : 0;
  auto [vertex, least] = consult_board();
  if (!vertex && !heaviest.witness && heaviest.most >= least) {
    heaviest = find_heaviest(node, std::max(least, by_size), heaviest.most);
    if (!heaviest.witness) return;
    std::tie(vertex, least) = consult_board();
  }
  if (heaviest.most < least) return;

  const RowNumber chosen =
      vertex ? column_of(*vertex) : loosest_outsider(node, heaviest.witness.value_or(Clique()));
  task.split(2, [this, fork = Fork{node, {chosen}}, heaviest](std::size_t i, Task& later) {
    const RowNumber column = fork.branches[0];
    Node half = fork.node;
    if (i == 0) {
      fork.make_branch(0, half);
    } else {
      clear_bit(half.candidates.data(), column);
      half.excluded.push_back(column);
    }
    const bool has_witness =
        heaviest.witness &&
        (i == 0) == std::ranges::binary_search(*heaviest.witness, half.matrix->candidates[column]);
    attempt(half, has_witness ? heaviest : Heaviest{heaviest.most}, 0, later);
  });
}

}  // namespace parmce
