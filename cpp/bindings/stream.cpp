#include "bindings/fields.hpp"
#include "bindings/work/block_producer.hpp"
#include "bindings/work/stream_loads.hpp"
#include "io/output/compressor.hpp"
#include "io/output/saved_graph.hpp"
#include "stream/output/change_lines.hpp"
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
      graph_load(stream, 1), [&](const StopFlag& stop) { return stream.times_of(copy, stop); });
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

py::list simulate(Stream& stream, std::size_t threads) {
  const std::vector<SimulatedBatch> batches =
      compute({1}, [&](const StopFlag& stop) { return simulate_batches(stream, threads, stop); });
  py::list rows;
  for (const auto& [serial, work, seconds] : batches) {
    rows.append(py::make_tuple(serial, work, seconds));
  }
  return rows;
}

void write_lines(ChangeLines& lines, bool close, const py::object& output,
                 const py::object& compress, const py::function& begin, const py::function& tick,
                 int threads) {
  const Stream& stream = lines.stream();
  const auto work = [&](auto& outlet, auto& stop) { lines.run(close, outlet, stop); };
  std::unique_ptr<BlockProducer> producer;
  const auto end = [&] {
    const std::uint64_t written = producer ? producer->written() : 0;
    producer.reset();
    lines.keep_written(written);
  };
  try {
    // A segment for each block, so that the file ends with a whole line wherever it stops.
    producer = std::make_unique<BlockProducer>(batch_load(stream, stream.waiting_rows(), threads),
                                               work, compress, Compressor::kAsPushed);
    producer->write_to(output, [&] { tick(); }, [&] { begin(); });
  } catch (...) {
    end();
    throw;
  }
  end();
}

py::tuple to_tuple(const BatchReport& report) {
  const auto& [inserted, deleted, new_cliques, gone_cliques, repeats] = report.counts;
  return py::make_tuple(inserted, deleted, new_cliques, gone_cliques, report.seconds);
}

void bind_engine(py::module_& module) {
  py::classh<StreamTotals>(module, "Totals")
      .def_readonly("batches", &StreamTotals::batches)
      .def_readonly("rows", &StreamTotals::rows)
      .def_readonly("self_loops", &StreamTotals::self_loops)
      .def_readonly("duplicate_edges", &StreamTotals::duplicate_edges)
      .def_readonly("late_rows", &StreamTotals::late_rows)
      .def_property_readonly("sum",
                             [](const StreamTotals& totals) { return to_tuple(totals.sum); });
  py::classh<Stream>(module, "Stream")
      .def(py::init(&start_stream), "initial"_a, "labels"_a, "query"_a, "threads"_a, py::kw_only(),
           "tuning"_a = Tuning())
      .def("add", py::overload_cast<const RowBlock&>(&Stream::add), Unlocked())
      .def("resume_window", &Stream::resume_window, Unlocked())
      .def("waiting_rows", &Stream::waiting_rows)
      .def("has_batch", &Stream::has_batch)
      .def("batches", &Stream::batches)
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
      .def("estimate_saved_bytes", &Stream::estimate_saved_bytes)
      .def("searched",
           [](const Stream& stream) {
             return std::pair(stream.batches_searched.load(), stream.rows_searched.load());
           })
      .def("vertices_and_edges",
           [](const Stream& stream) {
             return std::pair(stream.graph().vertex_count(), stream.graph().edge_count());
           })
      .def("totals", [](const Stream& stream) { return stream.totals(); })
      .def("keep_reports", [](Stream& stream) { stream.reports.emplace(); })
      .def("reports", [](const Stream& stream) {
        py::list reports;
        if (!stream.reports) return reports;
        for (const BatchReport& report : *stream.reports) reports.append(to_tuple(report));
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
  py::classh<ChangeLines>(module, "ChangeLines")
      .def(py::init(
               [](Stream& stream, const py::str& format, Text sort_folder, Text initial_cliques) {
                 return std::make_unique<ChangeLines>(stream, named<OutputFormat>(format),
                                                      std::move(sort_folder),
                                                      std::move(initial_cliques));
               }),
           "stream"_a, "output_format"_a, py::kw_only(), "sort_folder"_a, "initial_cliques"_a,
           py::keep_alive<1, 2>())
      .def("header", [](const ChangeLines& lines) { return py::bytes(lines.header()); })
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
  bind_engine(module);
  bind_time_order(module);
  bind_changes(module);
  bind_object_changes(module);
}

}  // namespace parmce
