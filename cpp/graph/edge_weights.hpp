#pragma once

#include <cstdint>

#include "base/memory/buffer.hpp"
#include "graph/vertex_weights.hpp"

namespace parmce {

// A weight of zero or more for each entry of a graph's lists, so an edge has it at both ends. They
// are whole multiples of 10^exponent, and the edges together weigh less than kWeightLimit.
struct EdgeWeights {
  Buffer<std::uint64_t> low;
  Buffer<std::uint64_t> high;  // Empty if every weight fits in `low`.
  int exponent = 0;
  Weight most = 0;

  Weight operator[](EdgeIndex entry) const {
    return high.empty() ? Weight{low[entry]} : Weight{high[entry]} << 64 | low[entry];
  }
};

}  // namespace parmce
