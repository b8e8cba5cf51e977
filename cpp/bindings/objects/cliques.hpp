#pragma once

#include <span>

#include "base/ids.hpp"
#include "bindings/bindings.hpp"

namespace parmce {

// A tuple of labels for each clique, or with `as_lists` a list. Clique i has the `members` from
// `offsets[i]` to `offsets[i + 1]`.
py::list to_cliques(std::span<const Vertex> members, std::span<const std::int64_t> offsets,
                    const py::tuple& labels, bool as_lists);

}  // namespace parmce
