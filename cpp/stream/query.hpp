#pragma once

#include <limits>
#include <optional>

#include "dynamic/query.hpp"

namespace parmce {

// Mirrors StreamQuery in python/parmce/_stream/query.py.
struct StreamQuery : DynamicQuery {
  std::size_t batch_rows = std::numeric_limits<std::size_t>::max();
  std::optional<double> every;  // Batches are cut by time: into intervals, or with 0 at each time.
  std::optional<double> window;
  // Rows are applied as they come and may be late, so a window's clock is saved with the graph.
  bool in_order = false;

  // The time of the batch in which something at `time` happens. An interval holds its start and not
  // its end, so that a day's batch has the rows of that date.
  double batch_time(double time) const {
    return every.value_or(0) == 0 ? time : interval_end(time);
  }
  double expiry(double last_seen) const;  // When an edge leaves the window.

 private:
  double interval_end(double time) const;
};

}  // namespace parmce
