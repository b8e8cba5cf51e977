// A stream whose labels are Python objects, and whose changes are lists of tuples. A whole update
// is one call, since it often takes less time than a few steps of the interpreter.
#include <pybind11/stl.h>

#include "bindings/objects/label_order.hpp"
#include "bindings/work/stream_loads.hpp"
#include "stream/output/change_lists.hpp"

namespace parmce {
namespace {

bool is_sequence(py::handle items) {
  return PyList_CheckExact(items.ptr()) || PyTuple_CheckExact(items.ptr());
}

std::span<PyObject*> items_of(py::handle sequence) {
  return {PySequence_Fast_ITEMS(sequence.ptr()),
          static_cast<std::size_t>(PySequence_Fast_GET_SIZE(sequence.ptr()))};
}

// Such labels are never missing, and their hashes run no Python code that could change a list.
bool are_plain_labels(py::handle labels) {
  const auto is_plain = [](PyObject* label) {
    return PyLong_CheckExact(label) || PyUnicode_CheckExact(label);
  };
  return is_sequence(labels) && std::ranges::all_of(items_of(labels), is_plain);
}

bool are_plain_pairs(py::handle edges) {
  const auto is_plain = [](PyObject* edge) {
    return are_plain_labels(edge) && items_of(edge).size() == 2;
  };
  return is_sequence(edges) && std::ranges::all_of(items_of(edges), is_plain);
}

class ObjectChanges {
 public:
  // `in_order` sorts the members of a clique whose labels are not plain.
  ObjectChanges(Stream& stream, const py::tuple& initial_labels, py::function in_order, int threads)
      : stream_(stream), lists_(stream), in_order_(std::move(in_order)), threads_(threads) {
    for (const py::handle label : initial_labels) number(label);
  }

  const py::list& labels() const { return labels_; }  // By number.

  // Each is a letter of kActionLetters, two labels, and a time or None.
  void add_rows(const py::list& rows) {
    for (const py::handle row : rows) {
      const auto [action, u, v, time] =
          row.cast<std::tuple<char, py::object, py::object, std::optional<double>>>();
      stream_.add({number(u), number(v), time.value_or(kNoTime),
                   static_cast<RowAction>(kActionLetters.find(action))});
    }
  }

  // A label that opens with NUL is an integer: see `stored_label` in _stream/objects.py.
  void add_block(const RowBlock& rows) {
    const auto number_of = [&](std::string_view label) {
      if (!label.starts_with('\0')) return number(py::str(label));
      return number(py::int_(py::object(py::str(label.substr(1)))));
    };
    for (std::size_t i = 0; i < rows.size(); ++i) {
      stream_.add({number_of(rows.source(i)), number_of(rows.target(i)), rows.time(i),
                   rows.actions[i], rows.line(i)});
    }
  }

  // Runs and keeps the next batch. Returns its new and its gone cliques. Unless it
  // is None, `finish` is called with those while the batch can still be taken back.
  py::tuple next_change(py::handle finish) {
    const std::uint64_t batches = stream_.batches();
    try {
      py::tuple change = run_batch(batches);
      if (!finish.is_none()) finish(change);
      check_signals();
      stream_.keep(batches + 1);
      return change;
    } catch (...) {
      stream_.keep(batches);
      throw;
    }
  }

  // A batch of just these lists. If it fails or is interrupted, nothing has changed. Unless they
  // `are_checked`, it takes only plain labels, and otherwise does nothing and returns None.
  py::object update(py::handle inserted, py::handle deleted, py::handle removed, bool are_checked) {
    const bool is_plain =
        are_plain_pairs(inserted) && are_plain_pairs(deleted) && are_plain_labels(removed);
    if (!is_plain && !are_checked) return py::none();
    let_go();
    const std::size_t known = labels_.size();
    try {
      for (const py::handle label : removed) add_if_known(label, label, RowAction::kRemove);
      for (const py::handle edge : deleted) {
        add_if_known(items_of(edge)[0], items_of(edge)[1], RowAction::kDelete);
      }
      for (const py::handle edge : inserted) {
        const std::span ends = items_of(edge);
        stream_.add({number(ends[0]), number(ends[1]), kNoTime, RowAction::kInsert});
      }
      stream_.admit();
      stream_.close_batch();
      return next_change(Py_None);
    } catch (...) {
      stream_.cut_off(0);
      while (labels_.size() > known) numbers_.attr("pop")(labels_.attr("pop")(), py::none());
      throw;
    }
  }

  // Frees the labels that are no vertex, and their numbers, once they are many.
  void let_go() {
    if (!stream_.is_worth_renumbering()) return;
    const std::vector<Vertex> in_use = stream_.numbers_in_use();
    py::list labels;
    py::dict numbers;
    for (const Vertex v : in_use) {
      numbers[labels_[v]] = labels.size();
      labels.append(labels_[v]);
    }
    const auto adopt = [&, before = stream_.renumberings()] {
      if (stream_.renumberings() == before) return;
      labels_ = std::move(labels);
      numbers_ = std::move(numbers);
    };
    try {
      run_work({threads_}, [&](const StopFlag& stop) { stream_.renumber(in_use, stop); });
    } catch (...) {  // A signal may come just as the stream has finished.
      adopt();
      throw;
    }
    adopt();
  }

  // A label may refer back to this object, so Python's collector must see the labels.
  static int traverse(PyObject* self, visitproc visit, void* arg) {
    Py_VISIT(Py_TYPE(self));
    if (!py::detail::is_holder_constructed(self)) return 0;
    const auto& changes = py::handle(self).cast<const ObjectChanges&>();
    Py_VISIT(changes.labels_.ptr());
    Py_VISIT(changes.numbers_.ptr());
    return 0;
  }

 private:
  Vertex find(py::handle label) const {
    if (PyObject* const found = PyDict_GetItemWithError(numbers_.ptr(), label.ptr())) {
      return PyLong_AsSize_t(found);
    }
    if (PyErr_Occurred() != nullptr) throw py::error_already_set();
    return kNoVertex;
  }

  // A new label gets the next number, whatever its place in label order.
  Vertex number(py::handle label) {
    if (const Vertex known = find(label); known != kNoVertex) return known;
    labels_.append(label);
    numbers_[label] = labels_.size() - 1;
    return labels_.size() - 1;
  }

  void add_if_known(py::handle u, py::handle v, RowAction action) {
    const StreamRow row{find(u), find(v), kNoTime, action};
    if (row.source != kNoVertex && row.target != kNoVertex) stream_.add(row);
  }

  py::tuple run_batch(std::uint64_t batches) {
    const std::size_t rows = stream_.has_batch() ? stream_.queue().front().rows.size() : 0;
    CliqueChange change;
    bool has_begun = false;
    run_work(batch_load(stream_, rows, threads_), [&](const StopFlag& stop) {
      if (std::exchange(has_begun, true)) stream_.keep(batches);  // Takes the attempt back.
      change = lists_.run(stop);
    });
    // Plain labels have one order, so the members of all cliques are sorted at once.
    py::list named(change.members.size());
    for (std::size_t i = 0; i < named.size(); ++i) {
      PyList_SET_ITEM(named.ptr(), i, Py_NewRef(items_of(labels_)[change.members[i]]));
    }
    const std::optional<std::vector<Vertex>> order = plain_label_order(named);
    if (order) lists_.sort_members(change, *order, check_signals);
    return py::make_tuple(to_tuples(change.new_cliques, !order),
                          to_tuples(change.gone_cliques, !order));
  }

  // Whether other labels can be sorted depends on their company. A clique must be the same tuple
  // when it goes as when it came, so with `sort_each` each is sorted alone.
  py::list to_tuples(std::span<const std::span<Vertex>> cliques, bool sort_each) const {
    py::list tuples(cliques.size());
    for (std::size_t i = 0; i < cliques.size(); ++i) {
      check_signals();
      py::tuple tuple(cliques[i].size());
      for (std::size_t j = 0; j < cliques[i].size(); ++j) {
        PyTuple_SET_ITEM(tuple.ptr(), j, Py_NewRef(items_of(labels_)[cliques[i][j]]));
      }
      if (sort_each) tuple = py::tuple(in_order_(tuple));
      PyList_SET_ITEM(tuples.ptr(), i, tuple.release().ptr());
    }
    return tuples;
  }

  Stream& stream_;
  ChangeLists lists_;
  py::function in_order_;
  int threads_;
  py::list labels_;
  py::dict numbers_;
};

}  // namespace

void bind_object_changes(py::module_& module) {
  const py::custom_type_setup collected([](PyHeapTypeObject* type) {
    type->ht_type.tp_flags |= Py_TPFLAGS_HAVE_GC;
    type->ht_type.tp_traverse = &ObjectChanges::traverse;
  });
  py::class_<ObjectChanges>(module, "ObjectChanges", collected)
      .def(py::init<Stream&, const py::tuple&, py::function, int>(), py::keep_alive<1, 2>())
      .def("labels", &ObjectChanges::labels)
      .def("add_rows", &ObjectChanges::add_rows)
      .def("add_block", &ObjectChanges::add_block)
      .def("next_change", &ObjectChanges::next_change)
      .def("update", &ObjectChanges::update)
      .def("let_go", &ObjectChanges::let_go);
}

}  // namespace parmce
