// How a search comes by the cliques that its query selects. The first row that fits decides:
//
//   the query, and what is known of its graph                            method
//   all cliques                                                          kAll
//   a complement in several co-components, if splitting it is worthwhile kCoComponents
//   the best cliques, if no clique is heavier and they are not all edges kTies
//   the heaviest within size bounds that leave out a heavier clique      kWeighed
//   any other, the largest within size bounds included                   kMaximal
#pragma once

#include "questions/query.hpp"

namespace parmce {

enum class Method {
  kMaximal,       // They are the maximal cliques within the size bounds: search/.
  kWeighed,       // They are among those, and have the optimum's weight.
  kTies,          // No clique is heavier, so branch and bound finds them: questions/best/.
  kCoComponents,  // Each is the union of a clique from each one: questions/cocomponents/.
  kAll,           // They are `containing` with any clique, maximal or not: questions/all/.
};

// `vertices` are those that `containing` leaves. `count_components` counts their connected
// components, which takes a pass over the graph, so it is called only where it decides.
// For a query that wants the best, `hints` must have the optimum.
Method choose_method(const Query& query, const SearchHints& hints, std::size_t vertices,
                     const std::function<std::size_t()>& count_components);

}  // namespace parmce
