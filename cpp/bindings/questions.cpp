// The questions whose answer comes whole, at the end.
#include "base/threads/work_meter.hpp"
#include "bindings/fields.hpp"
#include "bindings/numbers.hpp"
#include "bindings/work/watched_run.hpp"
#include "io/output/table.hpp"
#include "questions/count/count.hpp"
#include "questions/count/tables/stored_rows.hpp"
#include "questions/profile/profile.hpp"

namespace parmce {
namespace {

// The vertices, the sizes or other ends, and the cliques.
py::tuple columns_of(const std::shared_ptr<const PairRows>& rows) {
  if (!rows) return py::make_tuple();
  const auto column = [&](const auto& cells) {
    return Column{
        rows->size(), {}, [rows, cells = &cells](std::size_t row) { return (*cells)[row]; }};
  };
  return py::make_tuple(column(rows->vertices), column(rows->others), column(rows->cliques));
}

py::tuple count(WatchedRun& watched, const py::str& by_name, bool visit) {
  const auto by = named<CountBy>(by_name);
  const auto counts = std::make_shared<const Counts>(
      watched.answer([&](const Run& run) { return count_cliques(run, {by, visit}); }));
  py::dict by_size;
  for (std::size_t size = 0; by == CountBy::kSize && size < counts->by_size.size(); ++size) {
    if (!counts->by_size[size].is_zero()) by_size[py::int_(size)] = to_int(counts->by_size[size]);
  }
  const std::size_t rows = counts->by_vertex.size();
  const auto cliques = [counts](std::size_t v) { return counts->by_vertex[v].cliques; };
  const auto largest = [counts](std::size_t v) { return counts->by_vertex[v].largest; };
  return py::make_tuple(to_int(counts->total), by_size, Column{rows, {}, cliques},
                        Column{rows, {}, largest}, columns_of(counts->by_pair));
}

py::tuple encode_pairs(WatchedRun& watched, const py::str& by_name, bool visit) {
  const auto by = named<CountBy>(by_name);
  const auto [total, bytes] = watched.answer([&](const Run& run) {
    const Counts counts = count_cliques(run, {by, visit});
    return std::pair(counts.total, encode_rows(*counts.by_pair, run.stop));
  });
  return py::make_tuple(to_int(total), py::bytes(bytes));
}

py::tuple merge_pairs(const WatchedRun& watched, const py::str& by_name,
                      const py::iterable& parts) {
  const auto by = named<CountBy>(by_name);
  const std::unique_ptr<PairTable> table = compute(watched.load(), [&](const StopFlag& stop) {
    return make_pair_table(*watched.search, by, stop);
  });
  for (const py::handle part : parts) {
    const auto bytes = part.cast<std::string_view>();
    run_work({1}, [&](const StopFlag& stop) { add_encoded_rows(bytes, *table, stop); });
  }
  return columns_of(
      compute({watched.threads}, [&](const StopFlag& stop) { return table->finish(stop); }));
}

Profile profile(WatchedRun& watched, const std::vector<std::size_t>& thread_counts) {
  Profile answer =  // No attempt: it reports the time on all the threads.
      watched.answer_within({watched.threads},
                            [&](const Run& run) { return profile_search(run, thread_counts); });
  watched.seconds = answer.search_seconds;
  return answer;
}

}  // namespace

void bind_questions(py::module_ module) {
  py::enum_<CountBy>(module, "CountBy")
      .value("total", CountBy::kTotal)
      .value("size", CountBy::kSize)
      .value("vertex", CountBy::kVertex)
      .value("vertex-and-size", CountBy::kVertexAndSize)
      .value("edge", CountBy::kEdge);
  module.def("count", &count);
  module.def("encode_pairs", &encode_pairs);
  module.def("merge_pairs", &merge_pairs);
  module.def("check_complement_table_fits", &check_complement_table_fits);

  py::classh<Replay>(module, "Replay")
      .def_readonly("tasks", &Replay::tasks)
      .def_readonly("work", &Replay::work)
      .def_readonly("critical_path", &Replay::critical_path)
      .def_readonly("seconds", &Replay::seconds);
  py::classh<Profile>(module, "Profile")
      .def_readonly("cliques", &Profile::cliques)
      .def_readonly("subproblem_seconds", &Profile::subproblem_seconds)
      .def_readonly("parmce", &Profile::parmce)
      .def_readonly("peco", &Profile::peco);
  module.def("profile", &profile);
  module.def("meter_work", [](bool on) {
    WorkMeter::is_on = on;
    return std::pair(WorkMeter::seconds(WorkMeter::Kind::kSerial),
                     WorkMeter::seconds(WorkMeter::Kind::kParallel));
  });
}

}  // namespace parmce
