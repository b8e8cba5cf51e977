// Finds the labels that may look like others. The Python layer compares them.
#pragma once

#include <string_view>
#include <vector>

#include "graph/labels/labels.hpp"

namespace parmce {

// The first `limit` with a character or an accent that may not show. `labels` are in label order.
std::vector<std::string_view> find_odd_labels(const Labels& labels, std::size_t limit);

}  // namespace parmce
