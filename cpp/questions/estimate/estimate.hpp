// Estimates the number of cliques.
//
// Returns  the exact count if that is quick, and otherwise an estimate with a 95% confidence
//          interval.
// Idea     Try to count within a budget of steps. Failing that, average independent sweeps of the
//          search tree (sampler.hpp) until the interval is narrow or the deadline has passed.
#pragma once

#include "questions/count/count.hpp"
#include "questions/estimate/interval.hpp"

namespace parmce {

struct EstimateQuestion {
  bool by_size = false;
  Word seed = 0;
  // Called from any thread, with each new interval for the total.
  std::function<void(const Interval&)> on_interval;
};

struct Estimate {
  // Neither of these two is set if the deadline came before a sweep met a clique.
  std::optional<Counts> exact;
  std::optional<Interval> total;
  std::vector<Interval> by_size;  // A size that no sweep met has an estimate of 0.
};

// Unless the deadline cuts it short, the result depends on the seed but not on the threads.
Estimate estimate_cliques(const Run& run, const EstimateQuestion& question);

}  // namespace parmce
