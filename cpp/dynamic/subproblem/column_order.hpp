#pragma once

#include "dynamic/subproblem/neighborhood.hpp"

namespace parmce {

// The order of a matrix's columns, which is that of the optional members of its families. Sorting
// the columns once spares the sink a sort for each family.
struct ColumnOrder {
  bool is_wanted = false;
  std::span<const std::uint64_t>
      keys;  // The order is by key, if there are any, and then by vertex.

  void sort(std::span<CommonNeighbor> columns) const;
};

}  // namespace parmce
