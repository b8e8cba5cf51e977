#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "graph/ranking/ranking.hpp"
#include "questions/best/best_so_far.hpp"
#include "search/kernel/kernel.hpp"

namespace parmce {

enum class Algorithm { kParMce, kParTtt, kTtt, kPeco };

// Which cliques a question is about, and how to search for them: python/parmce/_questions/query.py.
struct Query {
  std::size_t min_size = 0;
  std::size_t max_size = kAnySize;
  std::vector<Vertex> containing;  // Ascending.
  bool complement = false;
  bool all_cliques = false;  // Not only the maximal ones.
  // Only the greatest size, or the greatest weight, among the cliques that meet all the rest.
  bool largest = false;
  bool heaviest = false;
  std::shared_ptr<const VertexWeights> vertex_weights = std::make_shared<VertexWeights>();
  Algorithm algorithm = Algorithm::kParMce;
  Ranking ranking = Ranking::kDegree;
  std::pair<std::size_t, std::size_t> shard = {1, 1};  // I of N, from 1. Needs ParMCE or PECO.

  bool wants_best() const { return largest || heaviest; }
  bool bounds_size() const { return min_size > 1 || max_size != kAnySize; }
  bool allows_size(std::size_t size) const { return min_size <= size && size <= max_size; }
  // For the members of a clique that are not among `containing`, if it has any.
  SizeBounds sizes_beyond_containing() const {
    const auto beyond = [&](std::size_t size) { return size - std::min(size, containing.size()); };
    return {std::max<std::size_t>(beyond(min_size), 1),
            max_size == kAnySize ? kAnySize : beyond(max_size)};
  }
};

// The greatest weight among the cliques that meet the rest of a query, if there are any.
struct Optimum {
  std::optional<Weight> weight = {};
  bool is_overall = false;  // No clique outside the size bounds is heavier.
};

// What parmce adds to a query. None of it changes the cliques that the query selects.
struct SearchHints {
  Tuning tuning;
  // Parts of it will be run, or its subproblems sampled. So its graph must be built and ranked.
  bool in_parts = false;
  // What `optimum` gave for the same graph and query, to save finding it again.
  std::optional<Optimum> optimum = {};
  // If given, each vertex's place in an order that replaces that of their numbers, wherever the
  // search chooses. It changes which shard holds a clique.
  std::vector<Vertex> search_order = {};
  // For whoever watches the search for the optimum.
  std::shared_ptr<BestSoFar> best = std::make_shared<BestSoFar>();
  bool has_time_limit = false;  // Then the search for the optimum may be one that never ends.
};

}  // namespace parmce
