#include "questions/method.hpp"

namespace parmce {

Method choose_method(const Query& query, const SearchHints& hints, std::size_t vertices,
                     const std::function<std::size_t()>& count_components) {
  if (query.all_cliques) return Method::kAll;
  const Optimum optimum = hints.optimum.value_or(Optimum{.is_overall = true});
  // If the optimum is 0, every maximal clique has it.
  const bool are_ties = optimum.is_overall && optimum.weight.value_or(0) != 0;
  // Parts follow the plan of the whole complement, and size bounds tie the co-components' optima
  // together.
  const bool may_split = query.complement && !hints.in_parts && optimum.is_overall;
  const bool split_pays = are_ties || vertices > hints.tuning.unsplit_complement_vertices;
  if (may_split && split_pays && count_components() > 1) return Method::kCoComponents;
  // Without a triangle there is nothing to bound, and the lone edges are the ties.
  const bool are_edges =
      !query.complement && query.vertex_weights->are_all_one() && optimum.weight == 2;
  if (are_ties && !are_edges) return Method::kTies;
  const bool is_bounded_best = optimum.weight && !optimum.is_overall;
  return is_bounded_best && !query.vertex_weights->are_all_one() ? Method::kWeighed
                                                                 : Method::kMaximal;
}

}  // namespace parmce
