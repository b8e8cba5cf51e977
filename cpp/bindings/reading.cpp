#include "bindings/bindings.hpp"

namespace parmce {

void bind_reading(py::module_ /*module*/) {}

}  // namespace parmce
