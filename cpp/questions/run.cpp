#include "questions/run.hpp"

#include "search/par_ttt.hpp"

namespace parmce {

void Run::solve(Solver& solver, CliqueSink* sink) const {
  const PartWork work = part.is_whole() ? PartWork() : search.work_of(part, stop);
  const std::vector<Piece> pieces = part.is_whole() ? std::vector<Piece>() : work.pieces();
  solve(solver, part.is_whole() ? nullptr : &pieces, sink);
}

void Run::solve(Solver& solver, const std::vector<Piece>* only, CliqueSink* sink) const {
  Scheduler scheduler(search.tuning(), stop);
  scheduler.observer = observer;
  scheduler.sink = sink;
  switch (search.query().algorithm) {
    case Algorithm::kParMce:
      return par_mce(search.graph(), only, solver, scheduler);
    case Algorithm::kPeco:
      return peco(search.graph(), only, solver, scheduler);
    case Algorithm::kParTtt:
      return par_ttt(search.graph(), solver, scheduler);
    case Algorithm::kTtt:
      return ttt(search.graph(), solver, scheduler);
  }
}

bool Run::until_deadline(const std::function<void(const Run&)>& work) const {
  const StopFlag timed(&stop, &deadline->passed);
  try {
    work({search, part, observer, timed});
  } catch (const Stopped&) {
    if (stop.requested() || !timed.requested()) throw;
    return false;
  }
  return true;
}

std::size_t Run::item_count() const {
  if (!part.is_whole()) return search.work_of(part, stop).pieces().size();
  return search.is_ranked() ? search.graph().size() : 1;
}

}  // namespace parmce
