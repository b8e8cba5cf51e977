// The engine for changing graphs: it cuts rows into batches, keeps the window, and gives each
// batch's change to a sink.
//
// The search runs ahead of whoever takes the changes. So that the graph always matches what was
// taken, a batch is finished only once it is kept, and until then it can be taken back.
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

// python/parmce/_stream/query.py.
struct StreamQuery : DynamicQuery {
  std::size_t batch_rows = std::numeric_limits<std::size_t>::max();
  std::optional<double> window;
  bool in_order = false;  // Rows may be late, so the clock is saved and restored.
};

struct StreamTotals {
  std::uint64_t batches = 0;
  std::uint64_t rows = 0;
  std::uint64_t self_loops = 0;
  std::uint64_t duplicate_edges = 0;
  std::uint64_t late_rows = 0;  // That came late, and were outside the window at their batch's end.
  double clock = kNoTime;       // The latest time seen.
  BatchReport sum;
};

struct StreamRow {
  Vertex source;
  Vertex target;
  double time;
  RowAction action;

  bool sees_an_edge() const { return action == RowAction::kInsert && source != target; }
};

// Call what takes a StopFlag inside an arena.
class Stream {
 public:
  // With `labels`, rows come as text. Without, the caller numbers the vertices.
  Stream(const Graph& initial, const Labels* labels, const StreamQuery& query,
         const StopFlag& stop);

  void add(const RowBlock& rows);
  void add(StreamRow row);
  // Before the first batch: the rows that wait only tell when the initial edges were last seen, and
  // the clock stood at `clock`. Otherwise those edges count as seen at the stream's first time.
  void resume_window(double clock);

  std::size_t waiting_rows() const { return rows_.size() - next_row_; }
  // With `close`, a short batch counts as whole.
  bool has_batch(bool close) const { return waiting_rows() >= (close ? 1 : query_.batch_rows); }

  // Keeps the batches so far, and runs some of those that are waiting.
  void run(bool close, BatchSink& sink, const StopFlag& stop);
  std::uint64_t batches() const { return state_.batches(); }  // That have run, kept or not.
  // Finishes the batches up to this number. Later ones are taken back, and their rows wait again.
  // It must follow a `run` that threw.
  void keep(std::uint64_t batches);
  void drop_waiting_rows() { rows_.resize(next_row_); }

  // A number that is no vertex still holds a label, and a place in every table. Renumbering lets
  // those go, and is worth its time once they take about as much memory as all the rest.
  bool is_worth_renumbering() const;
  std::vector<Vertex> numbers_in_use() const;  // By vertices and waiting rows, ascending.
  // Keeps the batches so far, and makes `in_use[i]` number i. If it throws, no number has changed.
  void renumber(const std::vector<Vertex>& in_use, const StopFlag& stop);
  std::uint64_t renumberings() const { return renumberings_; }

  // For the graph as of the last finished batch.
  SavedTimes times_of(const Snapshot& snapshot, const StopFlag& stop) const;
  // A generous estimate of the text of the saved graph, as it may be after the next `run`.
  std::uint64_t estimate_saved_bytes() const;

  const StreamQuery& query() const { return query_; }
  const ChangingGraph& graph() const { return state_.graph; }
  const ArrivalNumbering& labels() const { return labels_; }
  const StreamTotals& totals() const { return totals_; }  // Of the finished batches.

  // If set, it gains a report for each finished batch.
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
  std::uint64_t freed_rows_ = 0;  // That came before those.
  std::size_t next_row_ = 0;
  Window window_;
  // Of the batch under way.
  std::vector<Edit> edits_;
  std::vector<double> late_times_;

  std::vector<Unkept> unkept_;
  StreamTotals totals_;
};

}  // namespace parmce
