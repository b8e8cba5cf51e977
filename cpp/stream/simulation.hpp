#pragma once

#include "stream/stream.hpp"

namespace parmce {

// One batch, in seconds.
struct SimulatedBatch {
  double serial = 0;   // Outside its tasks, such as for committing it.
  double work = 0;     // In its tasks.
  double seconds = 0;  // In all, on the simulated threads.
};

// Counts the changes of all waiting rows, with the tasks that so many `threads` would make, and
// replays those on a machine that we do not have. Call it in an arena of one thread.
std::vector<SimulatedBatch> simulate_batches(Stream& stream, std::size_t threads,
                                             const StopFlag& stop);

}  // namespace parmce
