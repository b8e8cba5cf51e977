#include "stream/stream.hpp"

#include "base/stopwatch.hpp"
#include "dynamic/par_imce.hpp"

namespace parmce {
namespace {

// A run starts no further batch after this many rows: enough to pay for its thread and arena, and
// few enough that the undo logs stay small.
constexpr std::size_t kRowsPerRun = 1 << 16;

// The rough memory of a vertex number (without its label's text) and of an edge, over all tables.
constexpr std::uint64_t kNumberBytes = 100;
constexpr std::uint64_t kEdgeBytes = 16;

void add_up(const BatchReport& report, BatchReport& sum) {
  sum.counts.inserted += report.counts.inserted;
  sum.counts.deleted += report.counts.deleted;
  sum.counts.new_cliques += report.counts.new_cliques;
  sum.counts.gone_cliques += report.counts.gone_cliques;
  sum.seconds += report.seconds;
}

}  // namespace

Stream::Stream(const Graph& initial, const Labels* labels, const StreamQuery& query,
               const StopFlag& stop)
    : query_(query), state_(initial, query, stop) {
  for (Vertex v = 0; labels != nullptr && v < labels->size(); ++v) {
    stop.check();
    labels_.number((*labels)[v]);
  }
  if (!query.drop_isolated) return;
  for (Vertex v = 0; v < initial.vertex_count(); ++v) {
    if (initial.neighbors.degree(v) == 0) state_.graph.remove_isolated(v);
  }
  state_.graph.commit();
}

void Stream::add(StreamRow row) {
  state_.graph.reserve_numbers(std::max(row.source, row.target) + std::size_t{1});
  rows_.push_back(row);
}

void Stream::add(const RowBlock& rows) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows_.push_back({labels_.number(rows.source(i)), labels_.number(rows.target(i)),
                     rows.times.empty() ? kNoTime : rows.times[i], rows.actions[i]});
  }
  state_.graph.reserve_numbers(labels_.size());
}

void Stream::resume_window(double clock) {
  for (const StreamRow& row : std::exchange(rows_, {})) {
    if (row.sees_an_edge()) window_.see({row.source, row.target}, row.time);
    clock = std::max(clock, row.time);
  }
  window_.keep(window_.log_size());
  if (query_.in_order) totals_.clock = std::max(totals_.clock, clock);
}

void Stream::run(bool close, BatchSink& sink, const StopFlag& stop) {
  keep(batches());
  StreamTotals totals = totals_;
  ParImce par_imce(state_, sink, stop);
  for (const std::size_t first = next_row_; next_row_ - first < kRowsPerRun && has_batch(close);) {
    const std::size_t size = std::min(query_.batch_rows, waiting_rows());
    const Stopwatch stopwatch;
    turn_into_edits(std::span(rows_).subspan(next_row_, size), totals, stop);
    next_row_ += size;
    sink.begin_batch(++totals.batches);
    const BatchReport report{par_imce.finish_batch(edits_), stopwatch.seconds()};
    add_up(report, totals.sum);
    totals.duplicate_edges += report.counts.repeats;
    unkept_.push_back({totals, report, window_.log_size()});
    const bool takes_more = sink.end_batch(report);
    rows_searched.store(totals.rows, std::memory_order_relaxed);
    batches_searched.store(totals.batches, std::memory_order_relaxed);
    if (!takes_more) break;
  }
}

void Stream::turn_into_edits(std::span<const StreamRow> batch, StreamTotals& totals,
                             const StopFlag& stop) {
  edits_.clear();
  late_times_.clear();
  for (const StreamRow& row : batch) {
    stop.check();
    take(row, totals, stop);
  }
  totals.rows += batch.size();
  if (!query_.window) return;
  const double limit = totals.clock - *query_.window;
  while (const std::optional<Edge> edge = window_.expire_one(limit)) {
    stop.check();
    edits_.push_back({edge->low, edge->high, false});
  }
  for (const double time : late_times_) totals.late_rows += time <= limit;
}

inline void Stream::take(const StreamRow& row, StreamTotals& totals, const StopFlag& stop) {
  const auto [u, v, time, action] = row;
  if (query_.window && time > totals.clock) {
    if (totals.clock == kNoTime && window_.is_empty()) see_all_edges(time);
    totals.clock = time;
  }
  if (row.sees_an_edge()) {
    edits_.push_back({u, v, true});
    if (!query_.window) return;
    window_.see({u, v}, time);
    if (time < totals.clock) late_times_.push_back(time);
  } else if (action == RowAction::kDelete) {
    edits_.push_back({u, v, false});
    window_.forget({u, v});
  } else if (action == RowAction::kRemove) {
    remove(u, totals, stop);
  } else {
    totals.self_loops += action == RowAction::kInsert;
    edits_.insert(edits_.end(), {{u, u, true}, {v, v, true}});
  }
}

// Removes a vertex and its edges. Those depend on the batch's earlier edits, so apply them first.
void Stream::remove(Vertex v, StreamTotals& totals, const StopFlag& stop) {
  ChangingGraph& graph = state_.graph;
  const auto flush = [&] {
    totals.duplicate_edges += graph.apply(edits_, 0, stop);
    edits_.clear();
  };
  flush();
  for (const Link link : {Link::kKept, Link::kInserted}) {
    for (const Vertex w : graph[v].run(link)) {
      edits_.push_back({v, w, false});
      window_.forget({v, w});
    }
  }
  flush();
  graph.remove_isolated(v);
}

void Stream::see_all_edges(double time) {
  for (Vertex u = 0; u < graph().numbers(); ++u) {
    for (const Vertex v : graph()[u].run(Link::kKept)) {
      if (u < v) window_.see({u, v}, time);
    }
  }
}

void Stream::keep(std::uint64_t batches) {
  std::size_t window_log_size = 0;
  for (const Unkept& batch : std::exchange(unkept_, {})) {
    if (batch.totals.batches > batches) break;
    totals_ = batch.totals;
    window_log_size = batch.window_log_size;
    if (reports) reports->push_back(batch.report);
  }
  state_.keep(totals_.batches);
  window_.keep(window_log_size);
  next_row_ = totals_.rows - freed_rows_;
  if (next_row_ >= waiting_rows()) {
    freed_rows_ = totals_.rows;
    rows_.erase(rows_.begin(), rows_.begin() + std::exchange(next_row_, 0));
  }
}

bool Stream::is_worth_renumbering() const {
  const std::uint64_t numbers = graph().numbers();
  const std::uint64_t in_use = graph().vertex_count() + 2 * waiting_rows();  // An upper bound.
  if (numbers <= in_use) return false;
  const std::uint64_t number_bytes = kNumberBytes + labels_.text_bytes() / numbers;
  const std::uint64_t rest = graph().edge_count() + state_.store.size();
  return (numbers - in_use) * number_bytes >=
         query_.tuning.unused_bytes + in_use * number_bytes + rest * kEdgeBytes;
}

std::vector<Vertex> Stream::numbers_in_use() const {
  std::vector<bool> awaited(graph().numbers());
  for (const StreamRow& row : std::span(rows_).subspan(next_row_)) {
    awaited[row.source] = awaited[row.target] = true;
  }
  std::vector<Vertex> in_use;
  for (Vertex v = 0; v < awaited.size(); ++v) {
    if (awaited[v] || graph().has_vertex(v)) in_use.push_back(v);
  }
  return in_use;
}

void Stream::renumber(const std::vector<Vertex>& in_use, const StopFlag& stop) {
  keep(batches());
  std::vector<Vertex> numbers(graph().numbers());
  ArrivalNumbering labels;
  for (Vertex v = 0; v < in_use.size(); ++v) {
    stop.check();
    numbers.at(in_use[v]) = v;
    if (labels_.size() != 0) labels.number(labels_[in_use[v]]);
  }
  std::vector<StreamRow> rows(rows_.begin() + next_row_, rows_.end());
  for (StreamRow& row : rows) {
    row.source = numbers[row.source];
    row.target = numbers[row.target];
  }
  Window window = window_.renumbered(numbers);
  state_.replace_graph(graph().renumbered(in_use, stop));
  labels_ = std::move(labels);
  window_ = std::move(window);
  rows_ = std::move(rows);
  freed_rows_ += std::exchange(next_row_, 0);
  ++renumberings_;
}

std::uint64_t Stream::estimate_saved_bytes() const {
  constexpr std::uint64_t kTimeBytes = 25;
  const std::uint64_t vertices = labels_.size();
  if (vertices == 0) return 0;
  const std::uint64_t coming =
      std::min(waiting_rows(), kRowsPerRun + std::min(query_.batch_rows, waiting_rows()));
  const std::uint64_t edges =
      std::min<std::uint64_t>(graph().edge_count() + coming, vertices * vertices / 2);
  // Allow 1.5 times the mean label, for quotes, and for hubs whose labels are longer than the mean.
  const std::uint64_t label_bytes = 2 + 3 * labels_.text_bytes() / (2 * vertices);
  return (vertices + 2 * edges) * label_bytes + (query_.window ? edges * kTimeBytes : 0);
}

SavedTimes Stream::times_of(const Snapshot& snapshot, const StopFlag& stop) const {
  SavedTimes times;
  if (query_.in_order && totals_.clock != kNoTime) times.clock = totals_.clock;
  if (window_.is_empty()) return times;
  const std::vector<Vertex>& vertices = snapshot.vertices;
  for (Vertex u = 0; u < vertices.size(); ++u) {
    stop.check();
    for (const Vertex v : snapshot.graph.neighbors[u]) {
      if (u < v) times.last_seen.push_back(window_.last_seen({vertices[u], vertices[v]}));
    }
  }
  return times;
}

}  // namespace parmce
