// ParMCE and PECO.
//
// Returns  every maximal clique of the graph, once, if the solver is ParTtt.
// Needs    the vertices ranked, in any total order; a good one only makes it faster.
// Idea     Each clique belongs to its vertex of lowest rank. So vertex v is a subproblem of its
//          own, with K = {v}, its higher neighbours as cand and its lower ones as fini. ParMCE lets
//          a large subproblem spread over the threads; PECO keeps each on one.
#include "search/par_mce.hpp"

#include "search/subproblem/dense_blocks.hpp"
#include "search/subproblem/root_builder.hpp"

namespace parmce {
namespace {

void solve_root(const RankedGraph& graph, Vertex root, RootBuilder& builder, Solver& solver,
                Task& task) {
  if (graph.higher.degree(root) + std::size_t{1} < solver.min_size()) return;
  Matrix& matrix = solver.matrix(task);
  const auto outcome = builder.build(root, matrix);
  task.charge(builder.steps());
  const Vertex name = graph.name_at(root);
  if (outcome == RootBuilder::Outcome::kOneClique) solver.solve_clique(name, task);
  if (outcome == RootBuilder::Outcome::kMatrix) solver.solve_matrix({&name, 1}, task);
  if (outcome == RootBuilder::Outcome::kTooLarge) solver.solve(builder.build_lists(root), task);
}

// An edge in no triangle is a maximal clique. Reports those from `root` to its higher neighbours.
void solve_lone_edges(const RankedGraph& graph, Vertex root, Buffer<Vertex>& ends, Solver& solver,
                      Task& task) {
  std::span<const Vertex> lone = graph.higher[root];
  const std::span<const Vertex> others = graph.in_triangles->higher[root];
  if (lone.size() == others.size() || solver.min_size() > 2) return;
  if (!others.empty() || !graph.names.empty()) {
    ends.resize(lone.size());
    ends.erase(std::ranges::set_difference(lone, others, ends.begin()).out, ends.end());
    for (Vertex& v : ends) v = graph.name(v);
    lone = ends;
  }
  const Vertex name = graph.name(root);
  solver.take({&name, 1}, lone, task);
}

void solve_roots(const RankedGraph& graph, const std::vector<Piece>* pieces, Solver& solver,
                 Scheduler& scheduler, Parallelism parallelism) {
  const RankedGraph& searched = graph.in_triangles ? *graph.in_triangles : graph;
  PerThread<RootBuilder> builders;
  PerThread<Buffer<Vertex>> lone_ends;
  DenseBlocks blocks;
  if (solver.takes_dense_blocks && pieces == nullptr && !graph.in_triangles &&
      parallelism == Parallelism::kNested) {
    blocks = find_dense_blocks(graph, solver.excluded, scheduler.tuning(), scheduler.stop());
  }
  const bool are_items_roots = pieces == nullptr && !graph.in_triangles && blocks.nodes.empty();
  const auto solve_piece = [&](std::size_t i, Task& task) {
    if (!blocks.nodes.empty()) {
      if (i >= graph.size()) return solver.solve(blocks.nodes[i - graph.size()], task);
      if (blocks.has_root[i]) return;
    }
    const Piece piece = pieces != nullptr ? (*pieces)[i] : Piece{static_cast<Vertex>(i), nullptr};
    if (piece.node != nullptr) return solver.solve(*piece.node, task);
    const Vertex root = piece.root;
    if (graph.in_triangles && graph.neighbors->degree(root) != 0) {
      solve_lone_edges(graph, root, lone_ends.of(task.thread()), solver, task);
      // The root alone is a clique, but not a maximal one.
      if (searched.higher.degree(root) == 0 && solver.excluded == Excluded::kAsRows) return;
    }
    RootBuilder& builder = builders.of(task.thread(), searched, task.tuning(), solver.excluded);
    // Most roots are tiny, and the scheduler would cost a fifth as much as each.
    const Vertex end = root + 1 + (are_items_roots ? task.items_after() : 0);
    const Vertex solved = solver.solve_tiny(builder.reader(), root, end, task) - root;
    solved == 0 ? solve_root(searched, root, builder, solver, task) : task.skip_items(solved - 1);
  };
  scheduler.run(pieces != nullptr ? pieces->size() : graph.size() + blocks.nodes.size(),
                solve_piece, parallelism);
}

}  // namespace

std::vector<Piece> all_roots(const RankedGraph& graph) {
  std::vector<Piece> pieces(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) pieces[v] = {v, nullptr};
  return pieces;
}

void par_mce(const RankedGraph& graph, const std::vector<Piece>* pieces, Solver& solver,
             Scheduler& scheduler) {
  solve_roots(graph, pieces, solver, scheduler, Parallelism::kNested);
}

void peco(const RankedGraph& graph, const std::vector<Piece>* pieces, Solver& solver,
          Scheduler& scheduler) {
  solve_roots(graph, pieces, solver, scheduler, Parallelism::kItems);
}

}  // namespace parmce
