#pragma once

#include "dynamic/cliques/change_sink.hpp"
#include "dynamic/graph/changing_graph.hpp"
#include "io/rows.hpp"

namespace parmce {

struct BatchReport {
  BatchCounts counts;
  double seconds = 0;
  double time = kNoTime;
};

// Takes the changes of one batch after another.
class BatchSink : public ChangeSink {
 public:
  virtual void begin_batch(std::uint64_t /*number*/, double /*time*/,
                           std::span<const Edit> /*edits*/) {}
  // Returns true to go on to the next batch, or false to end this run of the stream.
  virtual bool end_batch(const BatchReport& report) = 0;
};

}  // namespace parmce
