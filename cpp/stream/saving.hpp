// What is stored of a stream's graph, as of the last kept batch. No batch may be running.
#pragma once

#include <functional>

#include "io/output/saved_graph.hpp"
#include "stream/stream.hpp"

namespace parmce {

// The clock and each edge's last-seen time, for a saved graph.
SavedTimes times_of(const Stream& stream, const Snapshot& snapshot, const StopFlag& stop);

// A generous estimate of the size of the saved graph's text, as it may be after the next run.
std::uint64_t estimate_saved_bytes(const Stream& stream);

// Sends the graph in blocks of the rows that Stream::load takes.
void send_as_rows(const Stream& stream, const std::function<std::string_view(Vertex)>& label_of,
                  const std::function<void(RowBlock)>& send);

}  // namespace parmce
