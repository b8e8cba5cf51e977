// Checks arrays that come back from storage, since the search trusts them. Each throws InputError.
#pragma once

#include "base/threads/stop.hpp"
#include "graph/graph.hpp"
#include "graph/labels/labels.hpp"

namespace parmce {

void check_stored(Graph& graph, const StopFlag& stop);  // It also finds the greatest edge weight.
void check_stored(const Labels& labels);
[[noreturn]] void refuse_stored(const char* fault);

}  // namespace parmce
