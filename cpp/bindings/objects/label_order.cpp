#include "bindings/objects/label_order.hpp"

#include "base/threads/arena.hpp"
#include "graph/labels/label_sort.hpp"

namespace parmce {
namespace {

// `encoded` keeps the text of a string that has no UTF-8 of its own, for its lone surrogates.
std::string_view sortable_text(PyObject* label, std::vector<py::bytes>& encoded) {
  if (PyUnicode_IS_COMPACT_ASCII(label)) {
    return {static_cast<const char*>(PyUnicode_DATA(label)),
            static_cast<std::size_t>(PyUnicode_GET_LENGTH(label))};
  }
  PyObject* const bytes = PyUnicode_AsEncodedString(label, "utf-8", "surrogatepass");
  if (bytes == nullptr) throw py::error_already_set();
  return encoded.emplace_back(py::reinterpret_steal<py::bytes>(bytes));
}

}  // namespace

std::optional<std::vector<Vertex>> plain_label_order(const py::list& labels) {
  std::vector<std::pair<long long, Vertex>> integers;
  Buffer<Sortable> texts;
  std::vector<py::bytes> encoded;
  for (Vertex place = 0; place < labels.size(); ++place) {
    PyObject* const label = PyList_GET_ITEM(labels.ptr(), place);
    if (PyUnicode_Check(label)) {
      const std::string_view text = sortable_text(label, encoded);
      texts.push_back({0, text.data(), static_cast<std::uint32_t>(text.size()), place});
      continue;
    }
    int overflow = 0;
    if (!PyLong_CheckExact(label)) return std::nullopt;
    integers.emplace_back(PyLong_AsLongLongAndOverflow(label, &overflow), place);
    if (overflow != 0) return std::nullopt;
  }
  std::sort(integers.begin(), integers.end());
  if (!texts.empty()) run_in_arena(1, [&] { sort_in_label_order(texts, StopFlag()); });
  std::vector<Vertex> order;
  order.reserve(labels.size());
  for (const auto& [value, place] : integers) order.push_back(place);
  for (const Sortable& text : texts) order.push_back(text.number);
  return order;
}

}  // namespace parmce
