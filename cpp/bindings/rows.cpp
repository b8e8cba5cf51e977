#include "io/rows.hpp"

#include <pybind11/stl.h>

#include "bindings/work/background.hpp"
#include "io/text/times.hpp"

namespace parmce {
namespace {

// A letter of kActionLetters, two labels, and perhaps a time.
using PythonRow = std::tuple<char, std::string, std::string, std::optional<double>>;

RowBlock from_list(const std::vector<PythonRow>& list, bool has_dates) {
  RowBlock rows;
  rows.has_dates = has_dates;
  for (const auto& [action, source, target, time] : list) {
    rows.push_back(static_cast<RowAction>(kActionLetters.find(action)), source, target);
    rows.times.push_back(time.value_or(kNoTime));
  }
  return rows;
}

py::list to_list(const RowBlock& rows) {
  py::list list;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const char action = kActionLetters[static_cast<int>(rows.actions[i])];
    const py::object time =
        rows.time(i) == kNoTime ? py::object(py::none()) : py::float_(rows.time(i));
    list.append(py::make_tuple(action, rows.source(i), rows.target(i), time));
  }
  return list;
}

}  // namespace

void bind_row_blocks(py::module_& module) {
  py::enum_<TimeUnit>(module, "TimeUnit")
      .value("s", TimeUnit::kSeconds)
      .value("ms", TimeUnit::kMilliseconds)
      .value("us", TimeUnit::kMicroseconds)
      .value("ns", TimeUnit::kNanoseconds)
      .value("days", TimeUnit::kDays)
      .value("date", TimeUnit::kDate);
  py::classh<RowBlock>(module, "RowBlock")
      .def(py::init())
      .def(py::init(&from_list))
      .def("__len__", &RowBlock::size)
      .def_readonly("has_dates", &RowBlock::has_dates)
      .def("part", &RowBlock::part)
      .def("to_list", &to_list)
      .def("to_bytes", [](const RowBlock& rows) { return py::bytes(rows.to_bytes()); })
      .def_static("from_bytes", &RowBlock::from_bytes, py::call_guard<WithoutGil>());
}

}  // namespace parmce
