// Builds a graph from Python's own objects, without a step of the interpreter for each edge.
#include <pybind11/stl.h>

#include <numeric>

#include "base/errors.hpp"
#include "bindings/objects/label_order.hpp"
#include "bindings/objects/numbering.hpp"
#include "bindings/work/background.hpp"
#include "graph/build/builder.hpp"
#include "graph/build/projection.hpp"
#include "io/parse/weights.hpp"

namespace parmce {
namespace {

// Collects edges between labels, under a threshold if it has one, and then builds their graph.
// After any `add_vertices`, call one other `add` method once, and then `build`.
class ObjectEdges {
 public:
  // A weight may stand in a dict of attributes, under `weight_column` or by default "weight".
  ObjectEdges(const Threshold& threshold, const Joining& joining, py::object weight_column)
      : threshold_(threshold), joining_(joining), weight_column_(std::move(weight_column)) {}

  // Returns how many labels there are now.
  std::size_t add_vertices(py::handle labels) {
    number_all(labels);
    return ends_.labels.size();
  }

  // Each edge is a pair, or has a weight too. In a projection its second label is an item.
  void add_edges(py::handle edges) {
    if (joining_.projects()) return add_memberships(edges);
    std::vector<bool> is_kept;
    for (const py::handle item : edges) {
      auto [source, target, given] = fields_of(item);
      if (threshold_.reads_weights()) {
        const bool is_loop = threshold_.keeps_weights && are_one_label(source, target);
        const std::optional<Decimal> weight = weigh(given ? given : py::none(), is_loop);
        is_kept.push_back(weight.has_value());
        if (threshold_.keeps_weights) pair_weights_.push_back(weight.value_or(Decimal()));
      }
      ends_.push(std::move(source));
      ends_.push(std::move(target));
    }
    ends_.flush();
    Buffer<Vertex>& ends = ends_.numbers;
    for (std::size_t i = 0; i < is_kept.size(); ++i) {
      if (!is_kept[i]) ends[2 * i + 1] = ends[2 * i];  // A loop is no edge.
    }
  }

  // NetworkX's pairs of a node and its neighbours, which map to the attributes of their edges. In a
  // multigraph those are one level down.
  void add_adjacency(py::handle adjacency, bool is_multigraph, bool is_directed) {
    std::vector<py::object> neighbors;
    for (const py::handle item : adjacency) {
      ends_.push(item[py::int_(0)]);
      neighbors.push_back(item[py::int_(1)]);
    }
    std::vector<std::size_t> starts = {neighbors.size()};  // Of each node's list in the numbers.
    for (const py::object& list : neighbors) {
      starts.push_back(starts.back());
      for (const py::handle neighbor : list) {
        ends_.push(py::reinterpret_borrow<py::object>(neighbor));
        ++starts.back();
      }
    }
    ends_.flush();
    const Buffer<Vertex> numbers = std::exchange(ends_.numbers, {});
    ends_.numbers.reserve(numbers.size() * (is_directed ? 2 : 1));
    const bool needs_attributes =
        threshold_.reads_weights() || (is_multigraph && joining_.measure == Measure::kRepeats);
    for (std::size_t node = 0; node < neighbors.size(); ++node) {
      py::object values;
      if (needs_attributes) values = py::list(neighbors[node].attr("values")());
      for (std::size_t i = starts[node]; i < starts[node + 1]; ++i) {
        const Vertex u = numbers[node];
        const Vertex v = numbers[i];
        if (!is_directed && v < u) continue;  // Its other end has it too.
        if (!needs_attributes) {
          add_pair(u, v, Decimal());
          continue;
        }
        const py::object value = values[py::int_(i - starts[node])];
        if (is_multigraph) {
          for (const py::handle key : value) add_pair(u, v, weigh(py::dict(value[key]), u == v));
        } else {
          add_pair(u, v, weigh(py::dict(value), u == v));
        }
      }
    }
  }

  // A graph whose vertices have these labels, in any order. Equal labels become one vertex.
  void add_graph(py::handle labels, const Graph& graph) {
    const Buffer<Vertex> numbers = number_all(labels);
    if (numbers.size() != graph.vertex_count()) throw py::value_error("each vertex needs a label");
    ends_.numbers.reserve(2 * graph.edge_count());
    const std::optional<EdgeWeights>& weights = graph.edge_weights;
    joining_.keeps_weights = weights.has_value();
    for (Vertex v = 0; v < numbers.size(); ++v) {
      for (EdgeIndex i = graph.neighbors.offsets[v]; i < graph.neighbors.offsets[v + 1]; ++i) {
        const Vertex w = graph.neighbors.targets[i];
        if (w < v) continue;
        add_pair(numbers[v], numbers[w],
                 weights ? Decimal::of((*weights)[i], weights->exponent) : Decimal());
      }
    }
  }

  // Returns the graph and its labels. `in_order` sorts labels that are not plain. If it is None,
  // they all stay as they first appeared.
  py::tuple build(const py::object& in_order, bool is_directed, int threads) {
    weights_.check(threshold_);
    const std::vector<Vertex> order = label_order(in_order);
    py::tuple labels(order.size());
    Buffer<Vertex> places(order.size());
    for (Vertex v = 0; v < order.size(); ++v) {
      places[order[v]] = v;
      PyTuple_SET_ITEM(labels.ptr(), v, Py_NewRef(PyList_GET_ITEM(ends_.labels.ptr(), order[v])));
    }
    for (Vertex& end : ends_.numbers) end = places[end];
    Graph graph = joining_.projects() ? projected(order.size(), threads)
                                      : joined(order.size(), is_directed, threads);
    return py::make_tuple(std::move(graph), std::move(labels), weights_.notes("edge"));
  }

 private:
  void add_pair(Vertex u, Vertex v, std::optional<Decimal> weight) {
    if (!weight) return;
    ends_.numbers.push_back(u);
    ends_.numbers.push_back(v);
    if (joining_.keeps_weights) pair_weights_.push_back(*weight);
  }

  void add_memberships(py::handle rows) {
    for (const py::handle row : rows) {
      auto [vertex, item, unused] = fields_of(row);
      if (item.is_none() ||
          (PyFloat_Check(item.ptr()) && std::isnan(PyFloat_AS_DOUBLE(item.ptr())))) {
        throw InputError("the item is missing in " + short_repr(row));
      }
      ends_.push(std::move(vertex));
      items_.push(std::move(item));
    }
    ends_.flush();
    items_.flush();
  }

  Graph joined(Vertex vertex_count, bool is_directed, int threads) {
    return compute({threads, ends_.numbers.size() / 2}, [&](const StopFlag& stop) {
      return build_graph(vertex_count, chunks_of(ends_.numbers, pair_weights_), stop,
                         joining_.directed_if(is_directed));
    });
  }

  Graph projected(Vertex vertex_count, int threads) {
    Buffer<Vertex> pairs;
    pairs.reserve(2 * items_.numbers.size());
    for (std::size_t i = 0; i < items_.numbers.size(); ++i) {
      pairs.insert(pairs.end(), {ends_.numbers[i], items_.numbers[i]});
    }
    const auto name = [&](Vertex item) {
      const py::gil_scoped_acquire held;
      return "the item " + short_repr(items_.labels[item]);
    };
    const Vertex item_count = items_.labels.size();
    return compute({threads, items_.numbers.size()}, [&](const StopFlag& stop) {
      return project(vertex_count, item_count, chunks_of(pairs), joining_, name, stop);
    });
  }

  static bool are_one_label(py::handle a, py::handle b) {
    const int equal = PyObject_RichCompareBool(a.ptr(), b.ptr(), Py_EQ);
    if (equal < 0) PyErr_Clear();  // Numbering them says what is wrong with such labels.
    return equal > 0;
  }

  Buffer<Vertex> number_all(py::handle labels) {
    for (const py::handle label : labels) ends_.push(py::reinterpret_borrow<py::object>(label));
    ends_.flush();
    return std::exchange(ends_.numbers, {});
  }

  // The two ends, and the weight or null.
  std::array<py::object, 3> fields_of(py::handle item) const {
    auto edge = py::reinterpret_borrow<py::object>(item);
    if (!PyTuple_Check(item.ptr()) && !PyList_Check(item.ptr())) {
      // Two letters or two keys would unpack too.
      const bool is_text = PyUnicode_Check(item.ptr()) || PyBytes_Check(item.ptr());
      if (is_text || PyDict_Check(item.ptr()) || !py::isinstance<py::iterable>(item)) refuse(item);
      edge = py::tuple(edge);
    }
    const std::span fields(PySequence_Fast_ITEMS(edge.ptr()), PySequence_Fast_GET_SIZE(edge.ptr()));
    if (fields.size() == 3 && !threshold_.reads_weights()) {
      // A last item of the type of an end may be a vertex too, as in a triangle.
      PyObject* const last = fields[2];
      const bool is_weight = PyNumber_Check(last) != 0 || PyDict_Check(last) || last == Py_None;
      if (!is_weight || Py_TYPE(last) == Py_TYPE(fields[0]) ||
          Py_TYPE(last) == Py_TYPE(fields[1])) {
        refuse(item, joining_.measure == Measure::kGiven
                         ? "; if the last is a weight, give `min_weight` or `max_weight`"
                         : "");
      }
    } else if (fields.size() != 2 && fields.size() != 3) {
      refuse(item);
    }
    std::array<py::object, 3> owned;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      owned[i] = py::reinterpret_borrow<py::object>(fields[i]);
    }
    return owned;
  }

  [[noreturn]] static void refuse(py::handle edge, const char* advice = "") {
    throw InputError("an edge must be a pair of labels, not " + short_repr(edge) + advice);
  }

  // A weight that is not one of Python's own numbers means what it prints as, so that a float of 32
  // bits does not fall below its own 0.9.
  std::optional<Decimal> weigh(py::object weight, bool is_loop) {
    if (!Weights::matters(threshold_, is_loop)) return Decimal();
    if (PyDict_Check(weight.ptr())) {
      weight = weight.attr("get")(weight_column_.is_none() ? py::str("weight") : weight_column_);
    } else if (!weight_column_.is_none() && !weight.is_none()) {
      throw InputError(
          "`weight_column` names an attribute, but a triple's weight is its last item");
    }
    constexpr double kLastExactInteger = 0x1p53;
    if (PyFloat_Check(weight.ptr()) || PyLong_Check(weight.ptr())) {
      const double value = py::float_(weight);
      const bool is_rounded = PyLong_Check(weight.ptr()) && std::abs(value) >= kLastExactInteger;
      if (!is_rounded) return weights_.weigh(threshold_, value, is_loop);
    }
    return weights_.weigh(threshold_, weight.is_none() ? "" : std::string(py::str(weight)),
                          is_loop);
  }

  std::vector<Vertex> label_order(const py::object& in_order) {
    std::vector<Vertex> order;
    if (in_order.is_none()) {
      order.resize(ends_.labels.size());
      std::iota(order.begin(), order.end(), 0);
    } else if (auto plain = plain_label_order(ends_.labels)) {
      order = std::move(*plain);
    } else {
      for (const py::handle label : in_order(ends_.labels)) {
        order.push_back(ends_.find(label));
        if (order.back() == kNoVertex) throw InputError("the hash of a label has changed");
      }
    }
    return order;
  }

  Threshold threshold_;
  Joining joining_;
  py::object weight_column_;
  Weights weights_;
  ObjectNumbering ends_;   // Its numbers are u0, v0, u1, v1 and so on; in a projection only u0, u1.
  ObjectNumbering items_;  // Of a projection.
  std::vector<Decimal> pair_weights_;  // If they are kept.
};

py::object sorted_if_plain(const py::list& labels) {
  const std::optional<std::vector<Vertex>> order = plain_label_order(labels);
  if (!order) return py::none();
  py::list sorted(order->size());
  for (std::size_t i = 0; i < order->size(); ++i) sorted[i] = labels[(*order)[i]];
  return sorted;
}

}  // namespace

void bind_edges(py::module_& module) {
  py::class_<ObjectEdges>(module, "Edges")
      .def(py::init([] { return ObjectEdges({}, {}, py::none()); }))
      .def(py::init<const Threshold&, const Joining&, py::object>())
      .def("add_vertices", &ObjectEdges::add_vertices)
      .def("add_edges", &ObjectEdges::add_edges)
      .def("add_adjacency", &ObjectEdges::add_adjacency)
      .def("add_graph", &ObjectEdges::add_graph)
      .def("build", &ObjectEdges::build);
  module.def("sorted_if_plain", &sorted_if_plain);
}

}  // namespace parmce
