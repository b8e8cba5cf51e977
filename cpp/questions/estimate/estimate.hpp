// About how many cliques there are. An exact count where that is quick, and otherwise sweeps of the
// sampler, until their interval is narrow or the deadline has passed.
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

// Unless the deadline ends it, it depends on the seed, and not on the threads.
Estimate estimate_cliques(const Run& run, const EstimateQuestion& question);

}  // namespace parmce
