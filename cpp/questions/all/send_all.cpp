#include "questions/all/all.hpp"
#include "search/all_cliques.hpp"

namespace parmce {
namespace {

// Adds some vertices to every clique.
class ExtendingSink final : public CliqueSink {
 public:
  ExtendingSink(CliqueSink& next, const Clique& added) : next_(next), added_(added) {}

  void take(const CliqueFamily& family) override {
    Clique& shared = shared_.local();
    shared = added_;
    shared.insert(shared.end(), family.shared.begin(), family.shared.end());
    next_.take({shared, family.optional, family.choices});
  }

 private:
  CliqueSink& next_;
  const Clique& added_;
  PerThread<Clique> shared_;
};

}  // namespace

void send_all(const Run& run, CliqueSink& sink) {
  const Query& query = run.search.query();
  if (holds_containing_alone(run)) sink.take(CliqueFamily::of(query.containing));
  ExtendingSink extending(sink, query.containing);
  AllCliques solver({.sizes = query.sizes_beyond_containing(),
                     .cliques = query.containing.empty() ? &sink : &extending,
                     .tuning = run.search.tuning()});
  run.solve(solver, &sink);
}

}  // namespace parmce
