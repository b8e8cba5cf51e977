#include <pybind11/stl.h>

#include "bindings/block_stream.hpp"
#include "dynamic/clique_list.hpp"
#include "dynamic/stream.hpp"
#include "io/stored_graph.hpp"

namespace parmce {
namespace {

using Unlocked = py::call_guard<WithoutGil>;

class ChangeLists final : public ChangeSink {
 public:
  void begin(Side side) override { current_ = side == Side::kBefore ? &gone : &fresh; }
  void take(const CliqueFamily& family) override { current_->take(family); }

  CliqueList gone;
  CliqueList fresh;

 private:
  CliqueList* current_ = nullptr;
};

py::list to_tuples(CliqueList& list, const py::list& labels) {
  const auto cliques = list.cliques();
  py::list tuples(cliques.size());
  for (std::size_t i = 0; i < cliques.size(); ++i) {
    check_signals();
    py::tuple tuple(cliques[i].size());
    for (std::size_t j = 0; j < cliques[i].size(); ++j) tuple[j] = labels[cliques[i][j]];
    tuples[i] = std::move(tuple);
  }
  return tuples;
}

// The engine of parmce.DynamicCliques, which holds a lock around each call.
class Updater {
 public:
  Updater(const Graph& initial, const DynamicQuery& query, int threads) : threads_(threads) {
    run_job(threads, [&](const StopFlag& stop) { state_.emplace(initial, query, stop); });
  }

  // The edges are u0 v0 u1 v1 ..., as places in `labels`. Returns the new and the gone cliques. If
  // it throws, the caller must rewind.
  py::tuple update(const std::vector<Vertex>& deleted, const std::vector<Vertex>& inserted,
                   const py::list& labels) {
    ChangingGraph& graph = state().graph;
    state().confirm();
    graph.reserve_numbers(labels.size());
    std::optional<ChangeLists> lists;
    run_job(threads_, [&](const StopFlag& stop) {
      ParImce par_imce(state(), lists.emplace(), /*lists=*/true, stop);
      for (std::size_t i = 0; i + 1 < deleted.size(); i += 2) {
        stop.check();
        graph.erase(deleted[i], deleted[i + 1]);
      }
      for (std::size_t i = 0; i + 1 < inserted.size(); i += 2) {
        stop.check();
        graph.insert(inserted[i], inserted[i + 1]);
      }
      par_imce.finish_batch();
    });
    return py::make_tuple(to_tuples(lists->fresh, labels), to_tuples(lists->gone, labels));
  }

  Graph graph() {
    Graph graph;
    run_job(threads_, [&](const StopFlag& stop) { graph = state().graph.snapshot(stop).graph; });
    return graph;
  }

  DynamicCliques& state() { return *state_; }

 private:
  int threads_;
  std::optional<DynamicCliques> state_;
};

// A stream, with each of its long steps run as a job.
class StreamJobs {
 public:
  StreamJobs(const Graph& initial, const Labels& labels, const DynamicQuery& query,
             const StreamOptions& options, int threads)
      : asked_threads_(threads) {
    this->threads = run_job(threads, [&](const StopFlag& stop) {
      stream = std::make_unique<Stream>(initial, labels, query, options, stop);
    });
  }

  void order_by_time() {
    run_job(asked_threads_, [&](const StopFlag& stop) { stream->order_by_time(stop); });
  }

  void run(bool close, const py::object& output, const py::function& tick) {
    auto blocks = std::make_unique<BlockStream>(
        asked_threads_, [&](auto& queue, auto& stop) { stream->run(close, queue, stop); });
    const auto end = [&] {
      const std::uint64_t written = blocks->written();
      blocks.reset();
      stream->keep_written(written);
    };
    try {
      blocks->write_to(output, [&] { tick(); });
    } catch (...) {
      end();
      throw;
    }
    end();
  }

  void save(const py::function& write) const {
    SavedGraph saved;
    run_job(asked_threads_, [&](const StopFlag& stop) { saved = stream->save(stop); });
    StoredGraphWriter writer(saved.graph, saved.labels, saved.last_seen);
    for (std::string block; !(block = writer.next_block()).empty();) write(py::bytes(block));
  }

  std::unique_ptr<Stream> stream;
  int threads = 0;  // That TBB allowed.

 private:
  int asked_threads_;
};

py::tuple to_tuple(const BatchReport& report) {
  const auto& [inserted, deleted, new_cliques, gone_cliques] = report.counts;
  return py::make_tuple(inserted, deleted, new_cliques, gone_cliques, report.seconds);
}

void bind_stream(py::module_& module) {
  py::classh<StreamOptions>(module, "StreamOptions")
      .def(py::init<std::size_t, std::optional<double>, OutputFormat, bool, bool, bool,
                    std::string>());
  using Jobs = const StreamJobs&;
  py::classh<StreamJobs>(module, "Stream")
      .def(py::init<const Graph&, const Labels&, const DynamicQuery&, const StreamOptions&, int>())
      .def_readonly("threads", &StreamJobs::threads)
      .def(
          "add", [](Jobs jobs, const RowBlock& rows) { jobs.stream->add(rows); }, Unlocked())
      .def("add_sightings",
           [](Jobs jobs, const RowBlock& rows) { jobs.stream->add_sightings(rows); })
      .def("order_by_time", &StreamJobs::order_by_time)
      .def("waiting_rows", [](Jobs jobs) { return jobs.stream->waiting_rows(); })
      .def("run", &StreamJobs::run)
      .def("save", &StreamJobs::save)
      .def("searched",
           [](Jobs jobs) {
             return std::pair(jobs.stream->batches_searched.load(),
                              jobs.stream->rows_searched.load());
           })
      .def("finished",
           [](Jobs jobs) {
             return std::pair(jobs.stream->cliques().batches(), jobs.stream->totals().rows);
           })
      .def("vertices_and_edges",
           [](Jobs jobs) { return jobs.stream->cliques().graph.vertices_and_edges(); })
      .def("loops_and_duplicates",
           [](Jobs jobs) {
             const StreamTotals& totals = jobs.stream->totals();
             return std::pair(totals.self_loops, totals.duplicate_edges);
           })
      .def("total", [](Jobs jobs) { return to_tuple(jobs.stream->totals().sum); })
      .def("reports", [](Jobs jobs) {
        py::list reports;
        for (const BatchReport& report : jobs.stream->reports()) reports.append(to_tuple(report));
        return reports;
      });
}

}  // namespace

void bind_dynamic(py::module_ module) {
  py::enum_<DynamicAlgorithm>(module, "Algorithm")
      .value("parimce", DynamicAlgorithm::kParImce)
      .value("imce", DynamicAlgorithm::kImce);
  py::enum_<Subsumed>(module, "Subsumed")
      .value("search", Subsumed::kSearch)
      .value("store", Subsumed::kStore);
  py::classh<DynamicQuery>(module, "Query")
      .def(py::init<DynamicAlgorithm, Subsumed, std::size_t, std::size_t, Tuning>());
  py::classh<Updater>(module, "Updater")
      .def(py::init<const Graph&, const DynamicQuery&, int>())
      .def("update", &Updater::update)
      .def("graph", &Updater::graph)
      .def("batches", [](Updater& updater) { return updater.state().batches(); })
      .def("rewind",
           [](Updater& updater, std::uint64_t batches) { updater.state().rewind(batches); });
  bind_stream(module);
}

}  // namespace parmce
