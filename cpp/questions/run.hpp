// A question is a function of a Run. It makes a solver, has the run hand it the subproblems, and
// returns what the solver found.
#pragma once

#include "questions/search.hpp"

namespace parmce {

// A time limit. Most questions are simply stopped by it, but some have work to show.
struct Deadline {
  StopFlag passed;   // Search no more, and give what there is.
  StopFlag overdue;  // A moment later: give no more.
};

inline const Deadline kNoDeadline;

// One pass over a part of a search, in the current arena.
struct Run {
  const Search& search;
  Part part;
  Observer* observer;  // May be null.
  const StopFlag& stop;
  const Deadline* deadline = &kNoDeadline;

  // Gives `solver` each subproblem of the part, by the query's algorithm. `sink` gets the ticks.
  void solve(Solver& solver, CliqueSink* sink = nullptr) const;
  // The same for these pieces of a ranked graph, in their order. Null stands for every root.
  void solve(Solver& solver, const std::vector<Piece>* only, CliqueSink* sink) const;

  // Calls `work` with this run, made to stop at the deadline too. Returns false if it did.
  bool until_deadline(const std::function<void(const Run&)>& work) const;

  // The items of the outermost range, which an observer knows as origins.
  std::size_t item_count() const;
};

}  // namespace parmce
