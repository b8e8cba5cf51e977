#pragma once

#include <optional>
#include <vector>

#include "base/ids.hpp"
#include "bindings/bindings.hpp"

namespace parmce {

// The places of `labels` in label order, if all are plain: strings, or integers of 64 bits. Any
// others need Python's comparisons: see `in_label_order` in python/parmce/_labels.py.
std::optional<std::vector<Vertex>> plain_label_order(const py::list& labels);

}  // namespace parmce
