// The part of `count_product` for the tables by vertex and size, and by edge. Both throw Error if
// the table cannot fit in memory.
#pragma once

#include "questions/count/count.hpp"

namespace parmce {

Counts multiply_vertex_sizes(const Run& run, const CountQuestion& question);
Counts multiply_edges(const Run& run, const CountQuestion& question);

}  // namespace parmce
