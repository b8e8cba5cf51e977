#pragma once

#include "stream/stream.hpp"

namespace parmce {

// One batch, in seconds.
struct SimulatedBatch {
  double serial = 0;            // Outside its tasks: applying its rows, and committing them.
  double work = 0;              // In its tasks.
  std::vector<double> seconds;  // In all, on each number of threads.
};

// Counts the changes of all waiting rows, and replays each batch's tasks on machines that we do not
// have. Call it in an arena of one thread.
std::vector<SimulatedBatch> simulate_batches(Stream& stream,
                                             const std::vector<std::size_t>& thread_counts,
                                             const StopFlag& stop);

}  // namespace parmce
