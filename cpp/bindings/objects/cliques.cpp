// Turns blocks of vertex numbers into Python's tuples and lists, which is most of the time that a
// listing to Python takes.
#include "bindings/objects/cliques.hpp"

#include "bindings/columns.hpp"

namespace parmce {
namespace {

// The collector would visit the young cliques again and again, and free none of them.
class PausedCollector {
 public:
  PausedCollector() = default;
  PausedCollector(const PausedCollector&) = delete;
  PausedCollector& operator=(const PausedCollector&) = delete;
  ~PausedCollector() {
    if (was_enabled_) PyGC_Enable();
  }

 private:
  bool was_enabled_ = PyGC_Disable() != 0;
};

template <class Clique>
py::list cliques_of(std::span<const Vertex> members, std::span<const std::int64_t> offsets,
                    const py::tuple& label_tuple) {
  const std::span labels(PySequence_Fast_ITEMS(label_tuple.ptr()), label_tuple.size());

  const PausedCollector paused;
  py::list cliques(offsets.empty() ? 0 : offsets.size() - 1);
  for (std::size_t i = 1; i < offsets.size(); ++i) {
    const std::size_t start = offsets[i - 1];
    const std::size_t end = offsets[i];
    if (start > end || end > members.size()) throw py::index_error("an offset is out of range");
    Clique clique(end - start);
    PyObject** slot = PySequence_Fast_ITEMS(clique.ptr());
    unsigned long type_flags = 0;
    for (const Vertex v : members.subspan(start, end - start)) {
      if (v >= labels.size()) throw py::index_error("a vertex is out of range");
      type_flags |= Py_TYPE(labels[v])->tp_flags;
      *slot++ = Py_NewRef(labels[v]);
    }
    // A tuple of numbers and strings is in no cycle, as the collector would find out in time.
    if (std::is_same_v<Clique, py::tuple> && (type_flags & Py_TPFLAGS_HAVE_GC) == 0 &&
        end > start) {
      PyObject_GC_UnTrack(clique.ptr());
    }
    PyList_SET_ITEM(cliques.ptr(), i - 1, clique.release().ptr());
  }
  return cliques;
}

}  // namespace

py::list to_cliques(std::span<const Vertex> members, std::span<const std::int64_t> offsets,
                    const py::tuple& labels, bool as_lists) {
  return (as_lists ? cliques_of<py::list> : cliques_of<py::tuple>)(members, offsets, labels);
}

void bind_objects(py::module_ module) {
  bind_edges(module);
  module.def("tuples",
             [](const py::buffer& members, const py::buffer& offsets, const py::tuple& labels) {
               return to_cliques(as_span<Vertex>(members.request()),
                                 as_span<std::int64_t>(offsets.request()), labels, false);
             });
  module.def("keep_for_ever", [](py::handle object) { object.inc_ref(); });
}

}  // namespace parmce
