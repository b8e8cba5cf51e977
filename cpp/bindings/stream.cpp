#include "bindings/fields.hpp"
#include "bindings/work/block_producer.hpp"
#include "bindings/work/stream_loads.hpp"
#include "io/output/compressor.hpp"
#include "stream/output/change_lines.hpp"
#include "stream/saving.hpp"
#include "stream/simulation.hpp"
#include "stream/time_order.hpp"

namespace parmce {
namespace {

using Unlocked = py::call_guard<WithoutGil>;

StreamQuery to_stream_query(const py::handle& value, const Tuning& tuning) {
  StreamQuery query;
  Fields fields(value);
  fields.take("min_size", query.min_size);
  fields.take("max_size", query.max_size);
  fields.take("algorithm", query.algorithm);
  fields.take("subsumed", query.subsumed);
  fields.take("batch", query.batch_rows);
  fields.take("every", query.every);
  fields.take("window", query.window);
  fields.take("in_order", query.in_order);
  fields.take("drop_isolated", query.drop_isolated);
  fields.finish();
  query.tuning = tuning;
  return query;
}

std::unique_ptr<Stream> start_stream(const Graph& initial, const Labels* labels,
                                     const py::handle& value, int threads, const Tuning& tuning) {
  const StreamQuery query = to_stream_query(value, tuning);
  return compute(
      {threads, initial.edge_count(), tuning.attempt_seconds},
      [&](const StopFlag& stop) { return std::make_unique<Stream>(initial, labels, query, stop); });
}

void renumber(Stream& stream, int threads) {
  const std::vector<Vertex> in_use = stream.numbers_in_use();
  run_work({threads}, [&](const StopFlag& stop) { stream.renumber(in_use, stop); });
}

Snapshot snapshot_of(const Stream& stream, int threads) {
  return compute(graph_load(stream, threads),
                 [&](const StopFlag& stop) { return stream.graph().snapshot(stop); });
}

// `objects` are the labels, if the caller numbers them.
void save(const Stream& stream, const py::function& write, const std::optional<py::list>& objects,
          bool is_unfinished, int threads) {
  const Snapshot copy = snapshot_of(stream, threads);
  const SavedTimes times = compute(
      graph_load(stream, 1), [&](const StopFlag& stop) { return times_of(stream, copy, stop); });
  Labels labels;
  for (const Vertex v : copy.vertices) {
    objects ? labels.push_back((*objects)[v].cast<std::string>())
            : labels.push_back(stream.labels()[v]);
  }
  const Stopping reached{stream.totals().batches, stream.totals().rows};
  SavedGraphWriter writer(copy.graph, labels, times,
                          is_unfinished ? std::optional(reached) : std::nullopt);
  for (std::string block; !(block = writer.next_block()).empty();) write(py::bytes(block));
}

void send_rows(const Stream& stream, const py::function& send,
               const std::optional<std::vector<std::string>>& objects) {
  send_as_rows(
      stream,
      [&](Vertex v) { return objects ? std::string_view(objects->at(v)) : stream.labels()[v]; },
      [&](RowBlock rows) { send(std::move(rows)); });
}

py::list simulate(Stream& stream, std::size_t threads) {
  const std::vector<SimulatedBatch> batches =
      compute({1}, [&](const StopFlag& stop) { return simulate_batches(stream, threads, stop); });
  py::list rows;
  for (const auto& [serial, work, seconds] : batches) {
    rows.append(py::make_tuple(serial, work, seconds));
  }
  return rows;
}

// A stream's lines, with the threads that search for them.
struct StreamLines {
  ChangeLines lines;
  int threads;
  Crew crew{threads};
};

// One run. `tick` may add rows to the stream.
void write_lines(StreamLines& self, bool has_dates, const py::object& output,
                 const py::object& compress, const py::function& begin, const py::function& tick) {
  ChangeLines& lines = self.lines;
  lines.prepare(has_dates);
  Workload load = batch_load(lines.stream(), lines.stream().queue().waiting_rows(), self.threads);
  load.crew = &self.crew;
  const auto work = [&](auto& outlet, auto& stop) { lines.run(outlet, stop); };
  std::unique_ptr<BlockProducer> producer;
  const auto end = [&] {
    const std::uint64_t written = producer ? producer->written() : 0;
    producer.reset();
    lines.keep_written(written);
  };
  try {
    // A segment for each block, so that the file ends with a whole line wherever it stops.
    producer = std::make_unique<BlockProducer>(load, work, compress, Compressor::kAsPushed);
    producer->write_to(output, [&] { tick(); }, [&] { begin(); });
  } catch (...) {
    end();
    throw;
  }
  end();
}

using MaybeTime = std::optional<double>;

MaybeTime to_python(double time) { return time == kNoTime ? MaybeTime() : time; }

// The fields of `BatchReport` in _stream/engine.py.
py::tuple to_python(const BatchReport& report) {
  const auto& [inserted, deleted, new_cliques, gone_cliques, repeats] = report.counts;
  return py::make_tuple(inserted, deleted, new_cliques, gone_cliques, report.seconds,
                        to_python(report.time));
}

// Those of `Totals` there.
py::tuple to_python(const StreamTotals& totals) {
  return py::make_tuple(totals.batches, totals.rows, totals.self_loops, totals.sum.counts.repeats,
                        totals.late_rows, to_python(totals.clock)) +
         to_python(totals.sum);
}

StreamTotals to_totals(const py::handle& given) {
  const auto count = [&](const char* name) { return given.attr(name).cast<std::uint64_t>(); };
  const auto time = [&](const char* name) {
    return given.attr(name).cast<MaybeTime>().value_or(kNoTime);
  };
  const BatchCounts counts{count("inserted"), count("deleted"), count("new"), count("gone"),
                           count("duplicate_edges")};
  return {count("batches"),    count("rows"),
          count("self_loops"), count("late_rows"),
          time("clock"),       {counts, given.attr("seconds").cast<double>(), time("time")}};
}

bool skip_to(Stream& stream, const py::handle& given) {
  const StreamTotals totals = to_totals(given);
  return compute({1}, [&](const StopFlag& stop) { return stream.skip_to(totals, stop); });
}

void bind_stragglers(py::module_& module) {
  using Place = Stragglers::Place;
  using Sighting = Stragglers::Sighting;
  py::class_<Place>(module, "Place")
      .def_readonly("row", &Place::row)
      .def_readonly("line", &Place::line)
      .def_readonly("time", &Place::time);
  py::class_<Sighting>(module, "Sighting")
      .def_readonly("straggler", &Sighting::straggler)
      .def_readonly("clock", &Sighting::clock);
  py::class_<Stragglers>(module, "Stragglers")
      .def_readonly("count", &Stragglers::count)
      .def_readonly("in_a_row", &Stragglers::in_a_row)
      .def_readonly("first", &Stragglers::first)
      .def_readonly("last", &Stragglers::last);
  module.attr("MOST_STRAGGLERS_IN_A_ROW") = Stragglers::kMostInARow;
}

void bind_engine(py::module_& module) {
  module.attr("ROWS_PER_RUN") = Stream::kRowsPerRun;
  py::classh<Stream>(module, "Stream")
      .def(py::init(&start_stream), "initial"_a, "labels"_a, "query"_a, "threads"_a, py::kw_only(),
           "tuning"_a = Tuning())
      .def("add", py::overload_cast<const RowBlock&>(&Stream::add), Unlocked())
      .def("admit", &Stream::admit)
      .def("close_batch", &Stream::close_batch)
      .def("cut_off", &Stream::cut_off)
      .def("waiting_rows", [](const Stream& stream) { return stream.queue().waiting_rows(); })
      .def("stragglers", [](const Stream& stream) { return stream.queue().stragglers(); })
      .def("has_batch", &Stream::has_batch)
      .def("last_batch",
           [](const Stream& stream) {
             return std::pair(stream.totals().batches, to_python(stream.totals().sum.time));
           })
      .def("clear_graph", &Stream::clear_graph)
      .def("load", &Stream::load, Unlocked())
      .def("start_at",
           [](Stream& stream, py::handle totals) { stream.start_at(to_totals(totals)); })
      .def("skip_to", &skip_to)
      .def("forget_times", &Stream::forget_times)
      .def("is_worth_renumbering", &Stream::is_worth_renumbering)
      .def("renumber", &renumber)
      .def("renumberings", &Stream::renumberings)
      .def("graph",
           [](const Stream& stream, int threads) {
             Snapshot copy = snapshot_of(stream, threads);
             return std::pair(std::move(copy.graph), std::move(copy.vertices));
           })
      .def("simulate", &simulate)
      .def("save", &save)
      .def("send_rows", &send_rows)
      .def("estimate_saved_bytes", &estimate_saved_bytes)
      .def("searched",
           [](const Stream& stream) {
             return std::pair(stream.batches_searched.load(), stream.rows_searched.load());
           })
      .def("vertices_and_edges",
           [](const Stream& stream) {
             return std::pair(stream.graph().vertex_count(), stream.graph().edge_count());
           })
      .def("totals", [](const Stream& stream) { return to_python(stream.totals()); })
      .def("keep_reports", [](Stream& stream) { stream.reports.emplace(); })
      .def("reports", [](const Stream& stream) {
        py::list reports;
        if (!stream.reports) return reports;
        for (const BatchReport& report : *stream.reports) reports.append(to_python(report));
        return reports;
      });
}

void bind_time_order(py::module_& module) {
  py::classh<TimeOrder>(module, "TimeOrder")
      .def(py::init())
      .def("add", &TimeOrder::add, Unlocked())
      .def("__len__", &TimeOrder::size)
      .def("sort",
           [](TimeOrder& rows) { run_work({1}, [&](const StopFlag& stop) { rows.sort(stop); }); })
      .def("next", &TimeOrder::next, Unlocked());
}

void bind_changes(py::module_& module) {
  using Text = std::optional<std::string>;
  const auto make = [](Stream& stream, const py::str& format, int threads, bool is_timed,
                       Text sort_folder, Text initial_cliques) {
    LineStyle style{named<OutputFormat>(format), is_timed, false, std::move(sort_folder)};
    return new StreamLines{{stream, std::move(style), std::move(initial_cliques)}, threads};
  };
  py::classh<StreamLines>(module, "ChangeLines")
      .def(py::init(make), "stream"_a, "output_format"_a, "threads"_a, py::kw_only(), "is_timed"_a,
           "sort_folder"_a, "initial_cliques"_a, py::keep_alive<1, 2>())
      .def("header", [](const StreamLines& self) { return py::bytes(self.lines.header()); })
      .def("write", &write_lines);
}

}  // namespace

void bind_stream(py::module_ module) {
  py::enum_<DynamicAlgorithm>(module, "Algorithm")
      .value("parimce", DynamicAlgorithm::kParImce)
      .value("imce", DynamicAlgorithm::kImce);
  py::enum_<Subsumed>(module, "Subsumed")
      .value("search", Subsumed::kSearch)
      .value("store", Subsumed::kStore);
  bind_stragglers(module);
  bind_engine(module);
  bind_time_order(module);
  bind_changes(module);
  bind_object_changes(module);
}

}  // namespace parmce
