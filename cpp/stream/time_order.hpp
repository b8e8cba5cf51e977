#pragma once

#include <deque>

#include "base/threads/stop.hpp"
#include "graph/labels/label_index.hpp"
#include "io/rows.hpp"

namespace parmce {

// Holds a whole input, in 17 bytes a row and each label once, and returns it stably sorted by time.
// A row without a time takes that of the row before it; leading ones take the first time given.
class TimeOrder {
 public:
  void add(const RowBlock& block);
  std::size_t size() const { return rows_.size(); }

  // Call it once, after the last `add`.
  void sort(const StopFlag& stop);
  RowBlock next();  // Returns the next block of rows, or an empty block at the end.

 private:
  struct [[gnu::packed]] Row {
    double time;
    LabelIndex::Entry source;
    LabelIndex::Entry target;
    RowAction action;
  };

  LabelIndex labels_;
  bool has_dates_ = false;
  // A deque grows without copying, and frees the rows that `next` has returned.
  std::deque<Row> rows_;
};

}  // namespace parmce
