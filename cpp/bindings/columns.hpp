// Columns whose cells stay where NumPy, Arrow or Python's strings have them.
#pragma once

#include <functional>
#include <memory>

#include "bindings/bindings.hpp"
#include "io/parse/columns.hpp"

namespace parmce {

// Keeps the cells of its columns alive. Destroy it with the GIL.
class HeldColumns {
 public:
  // Each item is (values, voids). The values are a buffer of int64, float64 or float32, a list of
  // `str` and nulls, or strings behind `__arrow_c_stream__`. The voids are None or a buffer of
  // bool.
  explicit HeldColumns(const py::iterable& items);
  HeldColumns(const HeldColumns&) = delete;
  HeldColumns& operator=(const HeldColumns&) = delete;

  const Columns& columns() const { return columns_; }

 private:
  template <class T>
  T& hold(T value) {
    const auto held = std::make_shared<T>(std::move(value));
    owners_.push_back(held);
    return *held;
  }
  InputColumn::Texts arrow_texts(py::handle values);
  InputColumn::Texts listed_texts(py::handle values);

  Columns columns_;
  std::vector<std::shared_ptr<void>> owners_;
};

template <class T>
std::span<const T> as_span(const py::buffer_info& buffer) {
  if (!buffer.item_type_is_equivalent_to<T>() || PyBuffer_IsContiguous(buffer.view(), 'C') == 0) {
    throw py::type_error("the buffer is not contiguous, or holds another type");
  }
  return {static_cast<const T*>(buffer.ptr), static_cast<std::size_t>(buffer.size)};
}

void bind_columns(py::module_& module);

}  // namespace parmce
