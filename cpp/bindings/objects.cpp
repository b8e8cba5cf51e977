// Turns blocks of vertex numbers into Python's tuples and lists, which is most of the time that a
// listing to Python takes.
#include <span>

#include "base/ids.hpp"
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
py::list cliques_of(const py::buffer& member_buffer, const py::buffer& offset_buffer,
                    const py::tuple& label_tuple) {
  const py::buffer_info member_info = member_buffer.request();
  const py::buffer_info offset_info = offset_buffer.request();
  const auto members = as_span<Vertex>(member_info);
  const auto offsets = as_span<std::int64_t>(offset_info);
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

void bind_objects(py::module_ module) {
  module.def("tuples", &cliques_of<py::tuple>);
  module.def("lists", &cliques_of<py::list>);
  module.def("keep_for_ever", [](py::handle object) { object.inc_ref(); });
}

}  // namespace parmce
