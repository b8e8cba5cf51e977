#include "questions/top/top.hpp"

#include "base/threads/parallel.hpp"
#include "best/best_search.hpp"
#include "graph/intersect.hpp"
#include "questions/top/top_solver.hpp"

namespace parmce {
namespace {

// Offers a clique of the root, grown always by the candidate of least degree. That finds a group
// such as a large cast, whose root is easy and would otherwise come after far harder ones.
void offer_greedy_clique(const RankedGraph& graph, Vertex root, TopSolver& solver,
                         std::vector<std::atomic<bool>>& was_taken) {
  if (was_taken[graph.vertex_at(root)]) return;  // It would find much the same again.
  const Adjacency& neighbors = *graph.neighbors;
  Clique clique = {graph.name_at(root)};
  std::vector<Vertex> candidates;
  for (const Vertex place : graph.higher[root]) candidates.push_back(graph.vertex_at(place));
  while (clique.size() + candidates.size() > solver.min_size()) {
    if (candidates.empty()) return solver.offer(clique);
    const Vertex next =
        std::ranges::min(candidates, {}, [&](Vertex v) { return neighbors.degree(v); });
    clique.push_back(graph.name(next));
    was_taken[next].store(true, std::memory_order_relaxed);
    keep_common(candidates, neighbors[next]);
  }
}

// The roots with the most candidates go first, since their cliques raise the bars soonest. The tiny
// ones keep their order, in which neighbouring lists lie together, unless the bar rules them out.
void solve_promising_first(const Run& run, TopQuestion question, TopSolver& solver) {
  const Adjacency& higher = run.search.graph().higher;
  const auto roots_with = [&](std::size_t fewest, std::size_t most) {
    std::vector<Piece> roots;
    for (Vertex v = 0; v < higher.size(); ++v) {
      if (fewest <= higher.degree(v) && higher.degree(v) <= most) roots.push_back({v, nullptr});
    }
    return roots;
  };
  const std::size_t tiny = run.search.tuning().tiny_candidates;
  std::vector<Piece> roots = roots_with(tiny + 1, kAnySize);
  std::ranges::stable_sort(roots, std::greater(),
                           [&](const Piece& piece) { return higher.degree(piece.root); });
  const auto small = std::ranges::partition_point(roots, [&](const Piece& piece) {
    return question.count && higher.degree(piece.root) > run.search.tuning().unbounded_candidates;
  });
  std::vector<std::atomic<bool>> was_taken(small == roots.begin() ? 0 : higher.size());
  parallel_tasks(small - roots.begin(), [&](std::size_t i) {
    run.stop.check();
    offer_greedy_clique(run.search.graph(), roots[i].root, solver, was_taken);
  });
  run.solve(solver, &roots, nullptr);
  solver.follow_the_bar();
  if (solver.min_size() > tiny + 1) return;
  roots = roots_with(std::max<std::size_t>(solver.min_size(), 1) - 1, tiny);
  run.solve(solver, &roots, nullptr);
}

}  // namespace

bool find_top(const Run& run, TopQuestion question, const Scoring& scoring,
              const std::function<void(std::span<const Vertex>)>& take) {
  const Search& search = run.search;
  // The reductions of a hard node do most on all of a dense graph.
  const bool is_one_matrix =
      !search.is_ranked() || (question.count && !scoring.is_by_edges() &&
                              suits_one_matrix(search.graph(), search.tuning()));
  const std::size_t most_candidates =
      is_one_matrix ? search.graph().size() : search.graph().higher.max_degree();
  const CoarseScoring coarse(scoring, most_candidates + 1, run.stop);
  Leaderboard board(coarse, question.count, search.graph(), search.vertex_count());
  const bool is_complete = run.until_deadline([&](const Run& timed) {
    TopSolver solver(timed, board);
    if (!is_one_matrix) return solve_promising_first(timed, question, solver);
    Scheduler scheduler(search.tuning(), timed.stop);
    scheduler.observer = run.observer;
    par_ttt(search.graph(), solver, scheduler);
  });
  const std::vector<std::span<const Vertex>> ranking = board.ranking();
  for (std::size_t i = 0; i < ranking.size(); ++i) {
    constexpr std::size_t kAhead = 8;
    run.stop.check();
    if (i + kAhead < ranking.size()) __builtin_prefetch(ranking[i + kAhead].data());
    take(ranking[i]);
  }
  return is_complete;
}

bool send_top(const Run& run, TopQuestion question, const Scoring& scoring, CliqueSink& sink) {
  const Query& query = run.search.query();
  // Other size bounds tie the co-components' choices together.
  if (run.search.method() == Method::kCoComponents && query.max_size == kAnySize &&
      (query.min_size <= 1 || scoring.is_by_size())) {
    return send_top_of_product(run, question, scoring, sink);
  }
  const auto send = [&](std::span<const Vertex> clique) { sink.take(CliqueFamily::of(clique)); };
  if (run.search.is_ranked()) return find_top(run, question, scoring, send);
  std::unique_ptr<Search> ranked;
  return run.until_deadline([&](const Run& timed) { ranked = run.search.ranked(timed.stop); }) &&
         find_top({*ranked, Part(), run.observer, run.stop, run.deadline}, question, scoring, send);
}

}  // namespace parmce
