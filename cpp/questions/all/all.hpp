// --all-cliques: listing and counting for Method::kAll.
#pragma once

#include "questions/count/count.hpp"

namespace parmce {

void send_all(const Run& run, CliqueSink& sink);
Counts count_all(const Run& run, CountBy by);

// The clique that is just `containing` belongs to no subproblem, so the first part reports it.
inline bool includes_containing_alone(const Run& run) {
  return run.search.selects_containing() && run.part.is_first();
}

}  // namespace parmce
