// --top and --best-per-vertex: a few maximal cliques, best first.
#pragma once

#include "graph/scoring.hpp"
#include "questions/run.hpp"

namespace parmce {

struct TopQuestion {
  std::optional<std::uint64_t> count;  // Without one, the best for each vertex.
};

// Sends them one by one, from one thread. At the run's deadline it sends the best so far, and
// returns false.
bool send_top(const Run& run, TopQuestion question, const Scoring& scoring, CliqueSink& sink);

// The same for a run of a ranked graph, or of one that suits a matrix. It calls `take` for each.
bool find_top(const Run& run, TopQuestion question, const Scoring& scoring,
              const std::function<void(std::span<const Vertex>)>& take);

// For Method::kCoComponents, as `send_top`. Of the size bounds it knows only a minimum, and only
// where the score is the size.
bool send_top_of_product(const Run& run, TopQuestion question, const Scoring& scoring,
                         CliqueSink& sink);

}  // namespace parmce
