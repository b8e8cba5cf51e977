#pragma once

#include <vector>

#include "graph/ranking/ranked_graph.hpp"
#include "search/solver.hpp"

namespace parmce {

// The whole subproblem of `root` or, if `node` is not null, one branch somewhere inside it.
struct Piece {
  Vertex root;
  const Node* node;
};

std::vector<Piece> all_roots(const RankedGraph& graph);

// These two solve only `pieces`, or every vertex's subproblem if that is null.
void par_mce(const RankedGraph& graph, const std::vector<Piece>* pieces, Solver& solver,
             Scheduler& scheduler);
void peco(const RankedGraph& graph, const std::vector<Piece>* pieces, Solver& solver,
          Scheduler& scheduler);

}  // namespace parmce
