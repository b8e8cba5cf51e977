#include "stream/stream.hpp"

#include "base/stopwatch.hpp"
#include "dynamic/par_imce.hpp"

namespace parmce {
namespace {

// A run also ends after about this long, so that a crash loses little of a slow stream's work.
constexpr double kSecondsPerRun = 0.05;
constexpr std::size_t kRowsAhead = 16;  // Of the row whose edge is prefetched.

// The rough memory of a vertex number (without its label's text) and of an edge, over all tables.
constexpr std::uint64_t kNumberBytes = 100;
constexpr std::uint64_t kEdgeBytes = 16;

void add_up(const BatchReport& report, BatchReport& sum) {
  sum.counts.inserted += report.counts.inserted;
  sum.counts.deleted += report.counts.deleted;
  sum.counts.new_cliques += report.counts.new_cliques;
  sum.counts.gone_cliques += report.counts.gone_cliques;
  sum.counts.repeats += report.counts.repeats;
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

void Stream::add(const RowBlock& rows) {
  Vertex source = 0;
  labels_.number_all(
      2 * rows.size(), [&](std::size_t end) { return rows.label(end); },
      [&](std::size_t end, Vertex v) {
        const std::size_t i = end / 2;
        if (end % 2 != 0) add({source, v, rows.time(i), rows.actions[i], rows.line(i)});
        source = v;
      });
}

void Stream::admit() {
  make_room_for_added();
  for (const StreamRow& row : added_) queue_.push(row);
  added_.clear();
}

void Stream::make_room_for_added() {
  std::size_t numbers = 0;
  for (const StreamRow& row : added_) {
    numbers = std::max(numbers, std::max(row.source, row.target) + std::size_t{1});
  }
  state_.graph.reserve_numbers(std::max<std::size_t>(numbers, labels_.size()));
}

void Stream::cut_off(std::uint64_t rows) {
  added_.clear();
  queue_.cut_off(rows);
}

void Stream::run(BatchSink& sink, const StopFlag& stop) {
  keep(batches());
  StreamTotals totals = totals_;
  ParImce par_imce(state_, sink, stop);
  const Stopwatch stopwatch;
  for (double start = 0; has_batch();) {
    edit_next_batch(totals, stop);
    sink.begin_batch(totals.batches, totals.sum.time, edits_);
    const BatchCounts counts = par_imce.finish_batch(edits_);
    const double now = stopwatch.seconds();
    const BatchReport report{counts, now - std::exchange(start, now), totals.sum.time};
    add_up(report, totals.sum);
    unkept_.push_back({totals, report, window_.log_size()});
    const bool takes_more = sink.end_batch(report);
    rows_searched.store(totals.rows, std::memory_order_relaxed);
    batches_searched.store(totals.batches, std::memory_order_relaxed);
    const bool is_enough = totals.rows - totals_.rows >= kRowsPerRun || now > kSecondsPerRun;
    if (!takes_more || is_enough) break;
  }
}

// Where batches are cut by time, those in which edges only expire come before the next rows.
void Stream::edit_next_batch(StreamTotals& totals, const StopFlag& stop) {
  edits_.clear();
  late_times_.clear();
  ++totals.batches;
  const auto [rows, clock] = queue_.front();
  double& time = totals.sum.time = query_.batch_time(std::max(clock, totals.clock));
  const auto leaves_in = [&](double seen) {
    return query_.batch_time(std::max(query_.expiry(seen), totals.clock));
  };
  const auto leaves_sooner = [&](double seen) { return query_.every && leaves_in(seen) < time; };
  if (const std::optional<TimedEdge> oldest = window_.oldest(leaves_sooner)) {
    time = leaves_in(oldest->time);
    totals.clock = std::max(totals.clock, query_.expiry(oldest->time));
  } else {
    for (std::size_t i = 0; i < rows.size(); ++i) {
      stop.check();
      if (query_.window && i + kRowsAhead < rows.size()) {
        window_.prefetch({rows[i + kRowsAhead].source, rows[i + kRowsAhead].target});
      }
      take(rows[i], totals, stop);
    }
    totals.rows += rows.size();
    queue_.pop();
  }
  const auto has_left = [&](double seen) { return leaves_in(seen) <= time; };
  while (const std::optional<TimedEdge> oldest = window_.oldest(has_left)) {
    stop.check();
    window_.forget(oldest->edge);
    edits_.push_back({oldest->edge.low, oldest->edge.high, false});
  }
  totals.late_rows += std::ranges::count_if(late_times_, has_left);
}

inline void Stream::take(const StreamRow& row, StreamTotals& totals, const StopFlag& stop) {
  const auto [u, v, time, action, line] = row;
  if (time > totals.clock) {
    if (query_.window && totals.clock == kNoTime && window_.is_empty()) see_all_edges(time);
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
    totals.sum.counts.repeats += graph.apply(edits_, 0, stop);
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
  for (const Unkept& batch : unkept_) {
    if (batch.totals.batches > batches) break;
    totals_ = batch.totals;
    ++kept_in_state_;
    window_log_size = batch.window_log_size;
    if (reports) reports->push_back(batch.report);
  }
  unkept_.clear();
  state_.keep(kept_in_state_);
  window_.keep(window_log_size);
  queue_.keep(totals_.rows);
}

void Stream::clear_graph() {
  ChangingGraph empty;
  empty.reserve_numbers(graph().numbers());
  state_.replace_graph(std::move(empty));
  window_ = {};
}

double Stream::load() {
  make_room_for_added();
  edits_.clear();
  double latest = kNoTime;
  for (const StreamRow& row : added_) {
    edits_.push_back({row.source, row.target, true});
    if (row.sees_an_edge()) window_.see({row.source, row.target}, row.time);
    latest = std::max(latest, row.time);
  }
  added_.clear();
  commit_unsearched(StopFlag());
  return latest;
}

void Stream::start_at(const StreamTotals& totals) {
  set_totals(totals);
  queue_.start_at(totals.rows, totals.clock, totals.late_rows);
}

bool Stream::skip_to(const StreamTotals& totals, const StopFlag& stop) {
  while (totals_.batches < totals.batches && has_batch()) {
    edit_next_batch(totals_, stop);
    commit_unsearched(stop);
  }
  queue_.keep(totals_.rows);
  if (totals_.batches != totals.batches || totals_.rows != totals.rows) return false;
  set_totals(totals);
  return true;
}

void Stream::commit_unsearched(const StopFlag& stop) {
  state_.graph.apply(edits_, 0, stop);
  if (query_.drop_isolated) state_.graph.drop_isolated(0);
  state_.graph.commit();
  state_.store_is_stale = true;
  window_.keep(window_.log_size());
}

void Stream::set_totals(const StreamTotals& totals) {
  totals_ = totals;
  rows_searched = totals.rows;
  batches_searched = totals.batches;
}

void Stream::forget_times() {
  window_ = {};
  totals_.clock = kNoTime;
  totals_.late_rows = 0;
  start_at(totals_);
}

bool Stream::is_worth_renumbering() const {
  const std::uint64_t numbers = graph().numbers();
  const std::uint64_t in_use =
      graph().vertex_count() + 2 * queue_.waiting_rows();  // An upper bound.
  if (numbers <= in_use) return false;
  const std::uint64_t number_bytes = kNumberBytes + labels_.text_bytes() / numbers;
  const std::uint64_t rest = graph().edge_count() + state_.store.size();
  return (numbers - in_use) * number_bytes >=
         query_.tuning.unused_bytes + in_use * number_bytes + rest * kEdgeBytes;
}

std::vector<Vertex> Stream::numbers_in_use() const {
  std::vector<bool> awaited(graph().numbers());
  for (const StreamRow& row : queue_.waiting()) {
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
  Window window = window_.renumbered(numbers);
  state_.replace_graph(graph().renumbered(in_use, stop));
  labels_ = std::move(labels);
  window_ = std::move(window);
  for (StreamRow& row : queue_.waiting()) {
    row.source = numbers[row.source];
    row.target = numbers[row.target];
  }
  ++renumberings_;
}

}  // namespace parmce
