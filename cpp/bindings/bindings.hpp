#pragma once

#include <pybind11/pybind11.h>

namespace parmce {

namespace py = pybind11;
using namespace pybind11::literals;

void bind_graph(py::module_ module);
void bind_reading(py::module_ module);
void bind_row_blocks(py::module_& module);
void bind_search(py::module_ module);
void bind_estimate(py::module_ module);
void bind_questions(py::module_ module);
void bind_communities(py::module_ module);
void bind_listing(const py::module_& module);
void bind_table(py::module_ module);
void bind_stream(py::module_ module);
void bind_objects(py::module_ module);
void bind_object_changes(py::module_& module);
void bind_edges(py::module_& module);
void bind_signals(py::module_ module);

}  // namespace parmce
