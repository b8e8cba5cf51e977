#pragma once

#include "stream/stream.hpp"

namespace parmce {

// The times of one batch, in seconds.
struct SimulatedBatch {
  double serial = 0;   // Spent outside the tasks, such as on committing the batch.
  double work = 0;     // Spent in the tasks, added up.
  double seconds = 0;  // The whole batch's wall time on the simulated threads.
};

// Predicts how long each waiting batch would take to count on `threads` threads. It runs and times
// the tasks that those threads would make, then replays them. Call it in an arena of one thread.
std::vector<SimulatedBatch> simulate_batches(Stream& stream, std::size_t threads,
                                             const StopFlag& stop);

}  // namespace parmce
