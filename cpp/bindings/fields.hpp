#pragma once

#include <pybind11/stl.h>

#include "bindings/bindings.hpp"

namespace parmce {

// The member of a bound enum that has this name.
template <class Enum>
Enum named(const py::handle& name) {
  return py::type::of(py::cast(Enum())).attr(name).template cast<Enum>();
}

// Copies the options that a Python object was given into a struct. It fails if one is left over, so
// an option cannot be dropped on its way to the search.
class Fields {
 public:
  explicit Fields(const py::handle& value) : given_(value.attr("__dict__")), left_(given_.size()) {}

  // An option that was not given leaves `target` as it is.
  template <class T>
  void take(const char* name, T& target) {
    const py::handle value = left_ == 0 ? nullptr : PyDict_GetItemString(given_.ptr(), name);
    if (!value) return;
    --left_;
    if constexpr (std::is_enum_v<T>) {
      target = named<T>(value);
    } else {
      target = value.cast<T>();
    }
  }

  void finish() const {
    if (left_ == 0) return;
    throw py::type_error("the extension does not know all of " + std::string(py::repr(given_)));
  }

 private:
  py::dict given_;
  std::size_t left_;
};

}  // namespace parmce
