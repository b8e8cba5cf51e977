#include "bindings/fields.hpp"
#include "bindings/work/block_producer.hpp"
#include "io/output/compressor.hpp"
#include "io/output/saved_graph.hpp"
#include "stream/output/change_lines.hpp"
#include "stream/output/change_lists.hpp"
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
  return in_background(threads, [&](const StopFlag& stop) {
    return std::make_unique<Stream>(initial, labels, query, stop);
  });
}

// `ends` are u0, v0, u1, v1 and so on. `times` may be empty.
void add_numbered(Stream& stream, std::string_view actions, const std::vector<Vertex>& ends,
                  const std::vector<double>& times) {
  for (std::size_t i = 0; i < actions.size(); ++i) {
    stream.add({ends.at(2 * i), ends.at(2 * i + 1), times.empty() ? kNoTime : times.at(i),
                static_cast<RowAction>(kActionLetters.find(actions[i]))});
  }
}

// `prepare` is told the numbers in use, in their new order, before any has changed.
void renumber(Stream& stream, const py::object& prepare, int threads) {
  const std::vector<Vertex> in_use = stream.numbers_in_use();
  if (!prepare.is_none()) prepare(in_use);
  run_in_background(threads, [&](const StopFlag& stop) { stream.renumber(in_use, stop); });
}

Snapshot snapshot_of(const Stream& stream, int threads) {
  return in_background(threads,
                       [&](const StopFlag& stop) { return stream.graph().snapshot(stop); });
}

// `objects` are the labels, if the caller numbers them.
void save(const Stream& stream, const py::function& write, const std::optional<py::list>& objects,
          bool is_unfinished, int threads) {
  const Snapshot copy = snapshot_of(stream, threads);
  const SavedTimes times =
      in_background(1, [&](const StopFlag& stop) { return stream.times_of(copy, stop); });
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
  const std::vector<SimulatedBatch> batches = in_background(
      1, [&](const StopFlag& stop) { return simulate_batches(stream, threads, stop); });
  py::list rows;
  for (const auto& [serial, work, seconds] : batches) {
    rows.append(py::make_tuple(serial, work, seconds));
  }
  return rows;
}

void write_lines(ChangeLines& lines, bool close, const py::object& output,
                 const py::object& compress, const py::function& begin, const py::function& tick,
                 int threads) {
  // A segment for each block, so that the file ends with a whole line wherever it stops.
  auto producer = std::make_unique<BlockProducer>(
      threads, [&](auto& outlet, auto& stop) { lines.run(close, outlet, stop); }, compress,
      Compressor::kAsPushed);
  const auto end = [&] {
    const std::uint64_t written = producer->written();
    producer.reset();
    lines.keep_written(written);
  };
  try {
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

py::list to_tuples(std::span<const std::span<Vertex>> cliques, const py::list& labels) {
  py::list tuples(cliques.size());
  for (std::size_t i = 0; i < cliques.size(); ++i) {
    check_signals();
    py::tuple tuple(cliques[i].size());
    for (std::size_t j = 0; j < cliques[i].size(); ++j) tuple[j] = labels[cliques[i][j]];
    tuples[i] = std::move(tuple);
  }
  return tuples;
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
      .def("add_numbered", &add_numbered)
      .def("resume_window", &Stream::resume_window, Unlocked())
      .def("waiting_rows", &Stream::waiting_rows)
      .def("has_batch", &Stream::has_batch)
      .def("batches", &Stream::batches)
      .def("keep", &Stream::keep)
      .def("drop_waiting_rows", &Stream::drop_waiting_rows)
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
           [](TimeOrder& rows) {
             run_in_background(1, [&](const StopFlag& stop) { rows.sort(stop); });
           })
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
  py::classh<ChangeLists>(module, "ChangeLists")
      .def(py::init<Stream&>(), py::keep_alive<1, 2>())
      .def("try_briefly", &ChangeLists::try_briefly, Unlocked())
      .def("run",
           [](ChangeLists& lists, int threads) {
             run_in_background(threads, [&](const StopFlag& stop) { lists.run(stop); });
           })
      .def("members", &ChangeLists::members)
      .def("take_change",
           [](ChangeLists& lists, const std::vector<Vertex>& order, const py::list& labels) {
             const CliqueChange change = lists.take_change(order, check_signals);
             return py::make_tuple(to_tuples(change.new_cliques, labels),
                                   to_tuples(change.gone_cliques, labels));
           })
      .def("drop_change", &ChangeLists::drop_change);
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
}

}  // namespace parmce
