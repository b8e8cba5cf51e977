#include "questions/all/all.hpp"
#include "questions/joining_sink.hpp"
#include "search/all_cliques.hpp"

namespace parmce {

void send_all(const Run& run, CliqueSink& sink) {
  const Query& query = run.search.query();
  if (includes_containing_alone(run)) sink.take(CliqueFamily::of(query.containing));
  JoiningSink joined(sink, query.containing);
  AllCliques solver({.sizes = query.sizes_beyond_containing(),
                     .cliques = query.containing.empty() ? &sink : &joined,
                     .tuning = run.search.tuning()});
  run.solve(solver, &sink);
}

}  // namespace parmce
