#include "io/output/table.hpp"

#include "bindings/fields.hpp"
#include "bindings/numbers.hpp"
#include "bindings/work/block_producer.hpp"
#include "search/tuning.hpp"

namespace parmce {
namespace {

Column of_labels(const std::shared_ptr<const Labels>& labels) {
  return {labels->size(), [labels](std::size_t row) { return (*labels)[row]; }, {}};
}

Column labels_at(const Column& vertices, const std::shared_ptr<const Labels>& labels) {
  const auto label = [vertex = vertices.number, labels](std::size_t row) {
    return (*labels)[vertex(row).limbs()[0]];
  };
  return {vertices.rows, label, {}};
}

Column of_texts(const std::vector<std::string>& texts) {
  const auto labels = std::make_shared<Labels>();
  for (const std::string& text : texts) labels->push_back(text);
  return of_labels(labels);
}

Column of_numbers(const py::iterable& values) {
  const auto numbers = std::make_shared<std::vector<BigCount>>();
  for (const py::handle value : values) numbers->push_back(to_big_count(value));
  return {numbers->size(), {}, [numbers](std::size_t row) { return (*numbers)[row]; }};
}

py::list numbers_of(const Column& column) {
  py::list numbers(column.rows);
  for (std::size_t row = 0; row < column.rows; ++row) numbers[row] = to_int(column.number(row));
  return numbers;
}

// Nothing if a cell is a label, or does not fit.
std::optional<py::bytes> as_int64(const Column& column) {
  if (column.label) return std::nullopt;
  Buffer<std::uint64_t> values(column.rows);
  for (std::size_t row = 0; row < column.rows; ++row) {
    const BigCount number = column.number(row);
    values[row] = number.limbs()[0];
    if (number.limbs().size() > 1 || values[row] >> 63 != 0) return std::nullopt;
  }
  return py::bytes(reinterpret_cast<const char*>(values.data()), column.rows * sizeof values[0]);
}

Labels as_texts(const Column& column) {
  return compute({1, column.rows}, [&](const StopFlag& stop) {
    Labels texts;
    std::string digits;
    for (std::size_t row = 0; row < column.rows; ++row) {
      stop.check();
      digits.clear();
      if (column.number) column.number(row).append_decimal(digits);
      texts.push_back(column.label ? column.label(row) : digits);
    }
    return texts;
  });
}

void write_columns(const std::vector<std::string>& names, const std::vector<Column>& columns,
                   const py::str& format_name, const py::object& output, const py::object& compress,
                   int threads) {
  const auto fits = [&](const Column& column) { return column.rows == columns.front().rows; };
  if (columns.empty() || names.size() != columns.size() || !std::ranges::all_of(columns, fits)) {
    throw py::value_error("a table needs named columns of one length");
  }
  const std::vector<std::string_view> views(names.begin(), names.end());
  const auto work = [&, format = named<OutputFormat>(format_name)](auto& outlet, auto& stop) {
    write_table(views, columns, format, outlet, stop);
  };
  threads = std::clamp<std::size_t>(columns.front().rows / 64, 1, threads);
  BlockProducer({threads, columns.front().rows}, work, compress, Tuning().segment_bytes)
      .write_to(output, {});
}

}  // namespace

void bind_table(py::module_ module) {
  py::classh<Column>(module, "Column")
      .def_static("of_labels", &of_labels)
      .def_static("of_texts", &of_texts)
      .def_static("of_numbers", &of_numbers)
      .def("__len__", [](const Column& column) { return column.rows; })
      .def("labelled", &labels_at)
      .def("numbers", &numbers_of)
      .def("as_int64", &as_int64)
      .def("as_texts", &as_texts);
  module.def("write", &write_columns);
}

}  // namespace parmce
