// The engine for changing graphs: it turns batches of rows, and the window's expiries, into edits,
// and gives each batch's change to a sink.
//
// A row is added, which numbers it; admitted, which puts it into a batch; run; and kept. Adding may
// go on beside a run. The search runs ahead of the output, so a batch can be undone until the
// caller keeps it, and the graph always matches what was delivered.
#pragma once

#include <atomic>
#include <optional>

#include "dynamic/state.hpp"
#include "graph/labels/arrival_numbering.hpp"
#include "stream/batch_queue.hpp"
#include "stream/output/batch_sink.hpp"
#include "stream/window.hpp"

namespace parmce {

struct StreamTotals {
  std::uint64_t batches = 0;
  std::uint64_t rows = 0;
  std::uint64_t self_loops = 0;
  // Insertions that were behind the clock, and already outside the window when their batch ended.
  std::uint64_t late_rows = 0;
  double clock = kNoTime;  // The latest time of a row or of an expiry.
  BatchReport sum;         // Its time is the last batch's.
};

// Call the constructor, and every method that takes a StopFlag, inside an arena.
class Stream {
 public:
  // A run starts no further batch after so many rows: enough to pay for handing it to the threads,
  // and few enough that the undo logs stay small.
  static constexpr std::size_t kRowsPerRun = 1 << 16;

  // With `labels`, rows come as text. Without, the caller numbers the vertices.
  Stream(const Graph& initial, const Labels* labels, const StreamQuery& query,
         const StopFlag& stop);

  // One thread may call these two, and `labels`, while others run batches.
  void add(const RowBlock& rows);
  void add(const StreamRow& row) { added_.push_back(row); }

  void admit();  // The rows that have been added.
  void close_batch() { queue_.close(); }
  // Drops the rows that have not run, except those among the first `rows` of the stream.
  void cut_off(std::uint64_t rows);
  const BatchQueue& queue() const { return queue_; }
  bool has_batch() const { return queue_.has_batch(); }

  // Keeps the batches so far, then runs whole batches for a while, or until the sink stops it.
  void run(BatchSink& sink, const StopFlag& stop);
  std::uint64_t batches() const { return totals_.batches + unkept_.size(); }  // Kept or not.
  // Makes the first `batches` batches final. Later ones are undone, and their rows wait again. Call
  // it after a `run` that threw.
  void keep(std::uint64_t batches);

  // These go on from an earlier run, and report nothing. `load` takes the rows that have been added
  // for edges with their last-seen times, and returns the latest. Without any, the initial edges
  // count as seen at the stream's first time.
  void clear_graph();
  double load();
  void start_at(const StreamTotals& totals);  // No row may be waiting.
  // Applies batches without searching, until there have been as many as `totals` has, and takes
  // those totals. Returns false if the rows do not bear them out.
  bool skip_to(const StreamTotals& totals, const StopFlag& stop);

  // From now on the edges count as seen at the next time. No row may be waiting.
  void forget_times();

  // A number that is no longer a vertex still holds a label and an entry in every table.
  // Renumbering frees those, and pays once they take about as much memory as all the rest.
  bool is_worth_renumbering() const;
  // The numbers of the vertices and of the waiting rows' ends, ascending.
  std::vector<Vertex> numbers_in_use() const;
  // Keeps the batches so far, and makes `in_use[i]` number i. All rows must have been admitted. If
  // it throws, no number has changed.
  void renumber(const std::vector<Vertex>& in_use, const StopFlag& stop);
  std::uint64_t renumberings() const { return renumberings_; }

  const StreamQuery& query() const { return query_; }
  const ChangingGraph& graph() const { return state_.graph; }
  const Window& window() const { return window_; }
  const ArrivalNumbering& labels() const { return labels_; }
  const StreamTotals& totals() const { return totals_; }  // Over the kept batches.

  // If set, it gains a report for each kept batch.
  std::optional<std::vector<BatchReport>> reports;
  // For progress: any thread may read these while batches run.
  std::atomic<std::uint64_t> rows_searched = 0;
  std::atomic<std::uint64_t> batches_searched = 0;

 private:
  struct Unkept {
    StreamTotals totals;
    BatchReport report;
    std::size_t window_log_size;
  };

  void make_room_for_added();
  void edit_next_batch(StreamTotals& totals, const StopFlag& stop);
  void take(const StreamRow& row, StreamTotals& totals, const StopFlag& stop);
  void remove(Vertex v, StreamTotals& totals, const StopFlag& stop);
  void see_all_edges(double time);
  void commit_unsearched(const StopFlag& stop);
  void set_totals(const StreamTotals& totals);

  const StreamQuery query_;
  DynamicState state_;
  std::uint64_t renumberings_ = 0;
  BatchQueue queue_{query_};
  Window window_;
  // The current batch's edits, and the times of its insertions that were behind the clock.
  std::vector<Edit> edits_;
  std::vector<double> late_times_;
  std::vector<Unkept> unkept_;
  StreamTotals totals_;
  std::uint64_t kept_in_state_ = 0;  // `state_` counts only the batches that were searched.

  alignas(128) ArrivalNumbering labels_;  // Another thread writes these two.
  std::vector<StreamRow> added_;
};

}  // namespace parmce
