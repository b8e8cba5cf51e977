// The questions whose answer comes whole, at the end.
#include "base/threads/work_meter.hpp"
#include "bindings/fields.hpp"
#include "bindings/numbers.hpp"
#include "bindings/work/watched_run.hpp"
#include "io/output/table.hpp"
#include "questions/count/count.hpp"
#include "questions/profile/profile.hpp"

namespace parmce {
namespace {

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
                        Column{rows, {}, largest});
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
      .value("vertex", CountBy::kVertex);
  module.def("count", &count);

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
