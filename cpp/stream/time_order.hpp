#pragma once

#include <deque>

#include "base/threads/stop.hpp"
#include "graph/labels/label_index.hpp"
#include "io/rows.hpp"

namespace parmce {

// Holds a whole input, in 17 bytes a row and each label once, and hands it out in order of time.
// Ties stay as they came. A row without a time has that of the row before it, or of the first.
class TimeOrder {
 public:
  void add(const RowBlock& block);
  std::size_t size() const { return rows_.size(); }

  // Call it once, after the last `add`.
  void sort(const StopFlag& stop);
  RowBlock next();  // Empty at the end.

 private:
  struct [[gnu::packed]] Row {
    double time;
    LabelIndex::Entry source;
    LabelIndex::Entry target;
    RowAction action;
  };

  LabelIndex labels_;
  std::deque<Row> rows_;  // It neither copies itself to grow, nor keeps what has been handed out.
};

}  // namespace parmce
