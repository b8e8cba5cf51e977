#include "graph/graph.hpp"

#include <pybind11/stl.h>

#include <cstring>
#include <optional>

#include "bindings/bindings.hpp"
#include "bindings/work/background.hpp"
#include "graph/build/stored.hpp"
#include "graph/build/weighing.hpp"
#include "graph/labels/labels.hpp"
#include "graph/subgraph.hpp"

namespace parmce {
namespace {

// Lends out an array as read-only bytes, and keeps its owner alive meanwhile.
struct Loan {
  std::shared_ptr<const void> owner;
  std::span<const std::byte> bytes;

  py::buffer_info describe() const {
    static constexpr std::uint8_t kNothing = 0;  // A view may not start at null.
    const auto* start = reinterpret_cast<const std::uint8_t*>(bytes.data());
    return {bytes.empty() ? &kNothing : start, static_cast<py::ssize_t>(bytes.size())};
  }
};

template <class Owner, class... T>
py::tuple lend(const std::shared_ptr<Owner>& owner, const Buffer<T>&... arrays) {
  return py::make_tuple(py::memoryview(py::cast(Loan{owner, std::as_bytes(std::span(arrays))}))...);
}

py::tuple graph_arrays(const std::shared_ptr<Graph>& graph) {
  return lend(graph, graph->neighbors.offsets, graph->neighbors.targets);
}

// Empty if it has no weights.
py::tuple weight_arrays(const std::shared_ptr<Graph>& graph) {
  if (!graph->edge_weights) return py::make_tuple();
  return lend(graph, graph->edge_weights->low, graph->edge_weights->high);
}

std::optional<int> weight_exponent(const Graph& graph) {
  return graph.edge_weights ? std::optional(graph.edge_weights->exponent) : std::nullopt;
}

py::tuple label_arrays(const std::shared_ptr<Labels>& labels) {
  return lend(labels, labels->offsets, labels->text);
}

template <class T>
Buffer<T> copy_of(const py::buffer& source) {
  const py::buffer_info buffer = source.request();
  const std::size_t bytes = buffer.size * buffer.itemsize;
  if (PyBuffer_IsContiguous(buffer.view(), 'C') == 0 || bytes % sizeof(T) != 0) {
    refuse_stored("an array is cut short");
  }
  Buffer<T> copy(bytes / sizeof(T));
  if (bytes != 0) std::memcpy(copy.data(), buffer.ptr, bytes);
  return copy;
}

Graph restore_graph(const py::buffer& offsets, const py::buffer& targets, std::uint64_t self_loops,
                    std::uint64_t duplicate_edges, std::optional<int> exponent,
                    const py::buffer& low, const py::buffer& high) {
  Graph graph{{copy_of<EdgeIndex>(offsets), copy_of<Vertex>(targets)}, self_loops, duplicate_edges};
  if (exponent) {
    graph.edge_weights =
        EdgeWeights{copy_of<std::uint64_t>(low), copy_of<std::uint64_t>(high), *exponent};
  }
  run_work({1, graph.edge_count()}, [&](const StopFlag& stop) { check_stored(graph, stop); });
  return graph;
}

Labels restore_labels(const py::buffer& offsets, const py::buffer& text) {
  Labels labels{copy_of<std::uint64_t>(offsets), copy_of<char>(text)};
  check_stored(labels);
  return labels;
}

// `vertices` ascend.
Graph subgraph_of(const Graph& graph, const std::vector<Vertex>& vertices, int threads) {
  const auto is_misplaced = [](Vertex a, Vertex b) { return a >= b; };
  if (std::ranges::adjacent_find(vertices, is_misplaced) != vertices.end() ||
      (!vertices.empty() && vertices.back() >= graph.vertex_count())) {
    throw py::value_error("the vertices must ascend, and be in the graph");
  }
  return compute({threads, vertices.size()}, [&](const StopFlag& stop) {
    Graph smaller{induced_subgraph(graph.neighbors, vertices, stop)};
    if (graph.edge_weights) {
      smaller.edge_weights =
          subgraph_weights(graph.neighbors, *graph.edge_weights, vertices, smaller.neighbors, stop);
    }
    return smaller;
  });
}

// Each edge once, as the two uint32 numbers of its ends, ascending.
py::bytearray edges_of(const Graph& graph) {
  py::bytearray bytes(nullptr, 2 * sizeof(Vertex) * graph.edge_count());
  auto* next = reinterpret_cast<Vertex*>(PyByteArray_AS_STRING(bytes.ptr()));
  const WithoutGil released;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    for (const Vertex w : graph.neighbors[v]) {
      if (v < w) *next++ = v, *next++ = w;
    }
  }
  return bytes;
}

// From protocol 5 on, pickle takes an array without a copy, and may send it out of band.
py::tuple picklable(const py::tuple& arrays, int protocol) {
  const py::object wrap = protocol >= 5 ? py::module_::import("pickle").attr("PickleBuffer")
                                        : py::module_::import("builtins").attr("bytes");
  return arrays.empty() ? arrays : py::tuple(py::make_tuple(wrap(arrays[0]), wrap(arrays[1])));
}

py::tuple reduce_graph(const std::shared_ptr<Graph>& graph, int protocol) {
  const py::tuple figures =
      py::make_tuple(graph->self_loops, graph->duplicate_edges, weight_exponent(*graph));
  return py::make_tuple(py::type::of<Graph>(), picklable(graph_arrays(graph), protocol) + figures +
                                                   picklable(weight_arrays(graph), protocol));
}

}  // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): as its siblings, which need a copy.
void bind_graph(py::module_ module) {
  py::classh<Loan>(module, "_Loan", py::buffer_protocol()).def_buffer(&Loan::describe);

  py::classh<Graph>(module, "Graph")
      .def(py::init(&restore_graph), "offsets"_a, "targets"_a, "self_loops"_a, "duplicate_edges"_a,
           "exponent"_a = py::none(), "low"_a = py::bytes(), "high"_a = py::bytes())
      .def_property_readonly("vertex_count", &Graph::vertex_count)
      .def_property_readonly("edge_count", &Graph::edge_count)
      .def_readonly("self_loops", &Graph::self_loops)
      .def_readonly("duplicate_edges", &Graph::duplicate_edges)
      .def_readonly("weight_texts", &Graph::weight_texts)
      .def_property_readonly("edge_weight_exponent", &weight_exponent)
      .def("arrays", &graph_arrays)
      .def("weight_arrays", &weight_arrays)
      .def("subgraph", &subgraph_of)
      .def("edges", &edges_of)
      .def("__reduce_ex__", &reduce_graph);

  py::classh<Labels>(module, "Labels")
      .def(py::init(&restore_labels))
      .def("__len__", &Labels::size)
      .def("__getitem__",
           [](const Labels& labels, Vertex v) {
             if (v >= labels.size()) throw py::index_error();
             return labels[v];
           })
      .def("arrays", &label_arrays)
      .def("__reduce_ex__",
           [](const std::shared_ptr<Labels>& labels, int protocol) {
             return py::make_tuple(py::type::of<Labels>(),
                                   picklable(label_arrays(labels), protocol));
           })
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
