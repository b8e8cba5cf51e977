// The rows that wait for their batch. They are cut into batches as they arrive, by their number or
// by their times, and stay until their batch is final.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "io/rows.hpp"
#include "stream/query.hpp"

namespace parmce {

struct StreamRow {
  Vertex source;
  Vertex target;
  double time;
  RowAction action;
  std::uint64_t line : 56 = 0;  // In its file; 0 if that is not known.

  bool sees_an_edge() const { return action == RowAction::kInsert && source != target; }
};

// Rows that arrive too far behind the clock: outside the window, or without one in an earlier batch
// of time. One wrong time far ahead makes all later rows such.
struct Stragglers {
  static constexpr std::uint64_t kMostInARow = 1000;  // Then the fields stay as they are.

  struct Place {
    std::uint64_t row = 0;  // From 1; 0 for a clock that an earlier run saved.
    std::uint64_t line = 0;
    double time = kNoTime;
  };
  struct Sighting {
    Place straggler;
    Place clock;  // The row that had set it.
  };

  std::uint64_t count = 0;
  std::uint64_t in_a_row = 0;
  Sighting first;
  Sighting last;
};

class BatchQueue {
 public:
  struct Batch {
    std::span<const StreamRow> rows;
    double clock;  // After its rows.
  };

  explicit BatchQueue(const StreamQuery& query) : query_(query) {}

  // Tells an empty queue how far an earlier run came.
  void start_at(std::uint64_t rows, double clock, std::uint64_t stragglers);

  void push(const StreamRow& row);
  void close();  // Ends the batch that has some of its rows, if there is one.

  std::size_t waiting_rows() const { return end() - next_; }
  std::span<StreamRow> waiting() { return std::span(rows_).last(waiting_rows()); }
  std::span<const StreamRow> waiting() const { return std::span(rows_).last(waiting_rows()); }
  bool has_batch() const { return next_cut_ < cuts_.size(); }
  Batch front() const {
    return {waiting().first(cuts_[next_cut_].rows - next_), cuts_[next_cut_].clock};
  }
  void pop() { next_ = cuts_[next_cut_++].rows; }

  // Frees the first `rows` rows of the stream. Any later ones that were popped wait again.
  void keep(std::uint64_t rows);
  // Drops the waiting rows after the first `rows` of the stream, and closes the batch before them.
  void cut_off(std::uint64_t rows);

  const Stragglers& stragglers() const { return stragglers_; }

 private:
  struct Cut {
    std::uint64_t rows;  // Of the stream, up to the batch's end.
    double clock;
  };

  std::uint64_t end() const { return freed_ + rows_.size(); }
  void watch(const StreamRow& row);

  const StreamQuery& query_;
  std::vector<StreamRow> rows_;
  std::uint64_t freed_ = 0;  // The rows of the stream that are no longer in `rows_`.
  std::uint64_t next_ = 0;   // Those that have been popped.
  std::uint64_t cut_ = 0;    // Those that are in a whole batch.
  std::vector<Cut> cuts_;
  std::size_t next_cut_ = 0;
  Stragglers::Place clock_;
  double batch_time_ = kNoTime;  // Of the clock.
  Stragglers stragglers_;
};

}  // namespace parmce
