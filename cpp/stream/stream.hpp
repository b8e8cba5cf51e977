// The engine for changing graphs: it cuts rows into batches, keeps the window, and gives each
// batch's change to a sink.
//
// The search runs ahead of the output. So that the graph always matches what was delivered, a batch
// can be undone until the caller keeps it, which makes it final.
#pragma once

#include <atomic>
#include <optional>

#include "dynamic/state.hpp"
#include "graph/labels/arrival_numbering.hpp"
#include "io/output/saved_graph.hpp"
#include "io/rows.hpp"
#include "stream/output/batch_sink.hpp"
#include "stream/window.hpp"

namespace parmce {

// Mirrors StreamQuery in python/parmce/_stream/query.py.
struct StreamQuery : DynamicQuery {
  std::size_t batch_rows = std::numeric_limits<std::size_t>::max();
  std::optional<double> window;
  // Rows are applied as they come and may be late, so the clock is saved with the graph.
  bool in_order = false;
};

struct StreamTotals {
  std::uint64_t batches = 0;
  std::uint64_t rows = 0;
  std::uint64_t self_loops = 0;
  std::uint64_t duplicate_edges = 0;
  // Insertions that were behind the clock, and already outside the window when their batch ended.
  std::uint64_t late_rows = 0;
  double clock = kNoTime;  // The latest time seen.
  BatchReport sum;
};

struct StreamRow {
  Vertex source;
  Vertex target;
  double time;
  RowAction action;

  bool sees_an_edge() const { return action == RowAction::kInsert && source != target; }
};

// Call the constructor, and every method that takes a StopFlag, inside an arena.
class Stream {
 public:
  // With `labels`, rows come as text. Without, the caller numbers the vertices.
  Stream(const Graph& initial, const Labels* labels, const StreamQuery& query,
         const StopFlag& stop);

  void add(const RowBlock& rows);
  void add(StreamRow row);
  // Restores a saved window, before the first batch. It consumes the waiting rows, which only say
  // when each initial edge was last seen; `clock` is the saved clock. Without this call, the
  // initial edges count as seen at the stream's first time.
  void resume_window(double clock);

  std::size_t waiting_rows() const { return rows_.size() - next_row_; }
  // With `close`, the waiting rows make a batch even if they are fewer than `batch_rows`.
  bool has_batch(bool close) const { return waiting_rows() >= (close ? 1 : query_.batch_rows); }

  // Keeps the batches so far, then runs waiting batches until the sink or a limit on rows stops it.
  void run(bool close, BatchSink& sink, const StopFlag& stop);
  std::uint64_t batches() const { return state_.batches(); }  // Those that have run, kept or not.
  // Makes the first `batches` batches final. Later ones are undone, and their rows wait again. Call
  // it after a `run` that threw.
  void keep(std::uint64_t batches);
  void drop_waiting_rows() { rows_.resize(next_row_); }

  // A number that is no longer a vertex still holds a label and an entry in every table.
  // Renumbering frees those, and pays once they take about as much memory as all the rest.
  bool is_worth_renumbering() const;
  // The numbers of the vertices and of the waiting rows' ends, ascending.
  std::vector<Vertex> numbers_in_use() const;
  // Keeps the batches so far, and makes `in_use[i]` number i. If it throws, no number has changed.
  void renumber(const std::vector<Vertex>& in_use, const StopFlag& stop);
  std::uint64_t renumberings() const { return renumberings_; }

  // The clock and each edge's last-seen time, for a snapshot taken after the last kept batch.
  SavedTimes times_of(const Snapshot& snapshot, const StopFlag& stop) const;
  // A generous estimate of the size of the saved graph's text, as it may be after the next `run`.
  std::uint64_t estimate_saved_bytes() const;

  const StreamQuery& query() const { return query_; }
  const ChangingGraph& graph() const { return state_.graph; }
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

  void turn_into_edits(std::span<const StreamRow> batch, StreamTotals& totals,
                       const StopFlag& stop);
  void take(const StreamRow& row, StreamTotals& totals, const StopFlag& stop);
  void remove(Vertex v, StreamTotals& totals, const StopFlag& stop);
  void see_all_edges(double time);

  StreamQuery query_;
  DynamicState state_;
  ArrivalNumbering labels_;
  std::uint64_t renumberings_ = 0;

  std::vector<StreamRow> rows_;
  std::uint64_t freed_rows_ = 0;  // How many rows have been erased from the front of `rows_`.
  std::size_t next_row_ = 0;
  Window window_;
  // The current batch's edits, and the times of its insertions that were behind the clock.
  std::vector<Edit> edits_;
  std::vector<double> late_times_;

  std::vector<Unkept> unkept_;
  StreamTotals totals_;
};

}  // namespace parmce
