#include "bindings/columns.hpp"

#include <pybind11/stl.h>

#include <cstring>

namespace parmce {
namespace {

// The three structures of Arrow's C interface, whose layout its specification fixes.
struct ArrowSchema {
  const char* format;
  const char* name;
  const char* metadata;
  std::int64_t flags;
  std::int64_t child_count;
  ArrowSchema** children;
  ArrowSchema* dictionary;
  void (*release)(ArrowSchema*);
  void* private_data;
};

struct ArrowArray {
  std::int64_t length;
  std::int64_t null_count;
  std::int64_t offset;
  std::int64_t buffer_count;
  std::int64_t child_count;
  const void** buffers;
  ArrowArray** children;
  ArrowArray* dictionary;
  void (*release)(ArrowArray*);
  void* private_data;
};

struct ArrowStream {
  int (*get_schema)(ArrowStream*, ArrowSchema*);
  int (*get_next)(ArrowStream*, ArrowArray*);
  const char* (*get_last_error)(ArrowStream*);
  void (*release)(ArrowStream*);
  void* private_data;
};

template <class Offset>
std::string_view text_between_offsets(const ArrowArray& array, std::int64_t i) {
  const auto* const offsets = static_cast<const Offset*>(array.buffers[1]);
  const auto* const text = static_cast<const char*>(array.buffers[2]);
  return {text + offsets[i], text + offsets[i + 1]};
}

// A view is a length and up to twelve bytes, or a length, four bytes, a buffer and an offset.
std::string_view text_of_view(const ArrowArray& array, std::int64_t i) {
  const char* const view = static_cast<const char*>(array.buffers[1]) + 16 * i;
  std::array<std::uint32_t, 4> words{};
  std::memcpy(words.data(), view, sizeof words);
  if (words[0] <= 12) return {view + 4, words[0]};
  return {static_cast<const char*>(array.buffers[2 + words[2]]) + words[3], words[0]};
}

template <auto text_at>
void add_texts(const ArrowArray& array, std::vector<std::string_view>& texts) {
  const auto* const valid = static_cast<const std::uint8_t*>(array.buffers[0]);
  const std::size_t first = texts.size();
  texts.resize(first + array.length);
  for (std::int64_t row = 0; row < array.length; ++row) {
    const std::int64_t i = array.offset + row;
    if (valid == nullptr || (valid[i / 8] >> i % 8 & 1) != 0)
      texts[first + row] = text_at(array, i);
  }
}

}  // namespace

HeldColumns::HeldColumns(const py::iterable& items) {
  for (const py::handle item : items) {
    const auto [values, voids] = item.cast<std::pair<py::object, py::object>>();
    InputColumn& column = columns_.emplace_back();
    if (py::isinstance<py::list>(values)) {
      column.values = listed_texts(values);
    } else if (!py::isinstance<py::buffer>(values)) {
      column.values = arrow_texts(values);
    } else if (const auto& buffer = hold(py::buffer(values).request());
               buffer.item_type_is_equivalent_to<double>()) {
      column.values = as_span<double>(buffer);
    } else if (buffer.item_type_is_equivalent_to<float>()) {
      column.values = as_span<float>(buffer);
    } else {
      column.values = as_span<std::int64_t>(buffer);
    }
    if (!voids.is_none()) column.voids = as_span<bool>(hold(py::buffer(voids).request()));
    const std::size_t rows = row_count(columns_);
    if (column.size() != rows || (!voids.is_none() && column.voids.size() != rows)) {
      throw py::value_error("the columns differ in length");
    }
  }
}

InputColumn::Texts HeldColumns::listed_texts(py::handle values) {
  const py::tuple& cells = hold(py::tuple(py::reinterpret_borrow<py::object>(values)));
  auto& texts = hold(std::vector<std::string_view>(cells.size()));
  for (std::size_t i = 0; i < texts.size(); ++i) {
    PyObject* const cell = PyTuple_GET_ITEM(cells.ptr(), i);
    if (PyUnicode_Check(cell) == 0) continue;
    py::ssize_t size = 0;
    const char* const text = PyUnicode_AsUTF8AndSize(cell, &size);
    if (text == nullptr) throw py::error_already_set();
    texts[i] = {text, static_cast<std::size_t>(size)};
  }
  return texts;
}

InputColumn::Texts HeldColumns::arrow_texts(py::handle values) {
  const py::capsule& capsule = hold(py::capsule(values.attr("__arrow_c_stream__")()));
  auto* const stream = capsule.get_pointer<ArrowStream>();
  const auto check = [](int status) {
    if (status != 0) throw InputError("Arrow could not hand over a column");
  };
  ArrowSchema schema{};
  check(stream->get_schema(stream, &schema));
  const std::string format = schema.format;
  schema.release(&schema);
  const auto add = format == "u"    ? add_texts<text_between_offsets<std::int32_t>>
                   : format == "U"  ? add_texts<text_between_offsets<std::int64_t>>
                   : format == "vu" ? add_texts<text_of_view>
                                    : throw py::type_error("the column holds no strings");
  auto& texts = hold(std::vector<std::string_view>());
  while (true) {
    const std::shared_ptr<ArrowArray> chunk(new ArrowArray{}, [](ArrowArray* array) {
      if (array->release != nullptr) array->release(array);
      delete array;
    });
    check(stream->get_next(stream, chunk.get()));
    if (chunk->release == nullptr) return texts;
    owners_.push_back(chunk);
    add(*chunk, texts);
  }
}

void bind_columns(py::module_& module) {
  py::classh<HeldColumns>(module, "Columns")
      .def(py::init<const py::iterable&>())
      .def("to_rows", [](const HeldColumns& held) {
        std::vector<std::vector<std::string>> rows;
        ColumnCursor cursor(held.columns(), 0, row_count(held.columns()));
        while (cursor.next_record()) {
          auto& row = rows.emplace_back();
          for (std::string_view field; cursor.next_field(field);) row.emplace_back(field);
        }
        return rows;
      });
}

}  // namespace parmce
