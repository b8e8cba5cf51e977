#include "graph/graph.hpp"

#include <pybind11/stl.h>

#include <optional>

#include "bindings/bindings.hpp"
#include "graph/labels.hpp"

namespace parmce {

void bind_graph(py::module_ module) {
  py::classh<Graph>(module, "Graph")
      .def_property_readonly("vertex_count", &Graph::vertex_count)
      .def_property_readonly("edge_count", &Graph::edge_count)
      .def_readonly("self_loops", &Graph::self_loops)
      .def_readonly("duplicate_edges", &Graph::duplicate_edges);

  py::classh<Labels>(module, "Labels")
      .def("find",
           [](const Labels& labels, std::string_view label) -> std::optional<Vertex> {
             const Vertex vertex = labels.find(label);
             return vertex == kNoVertex ? std::nullopt : std::optional(vertex);
           })
      .def("to_list", [](const Labels& labels) {
        py::list list(labels.size());
        for (Vertex v = 0; v < labels.size(); ++v) list[v] = py::str(labels[v]);
        return list;
      });
}

}  // namespace parmce
