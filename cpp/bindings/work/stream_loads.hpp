#pragma once

#include "bindings/work/background.hpp"
#include "stream/stream.hpp"

namespace parmce {

// For work that looks at the whole graph.
inline Workload graph_load(const Stream& stream, int threads) {
  const ChangingGraph& graph = stream.graph();
  return {threads, graph.numbers() + graph.edge_count(), stream.query().tuning.attempt_seconds};
}

// For work that runs so many rows. A batch that is taken back would leave a store of cliques stale.
inline Workload batch_load(const Stream& stream, std::size_t rows, int threads) {
  constexpr std::size_t kItemsPerRow = 100;  // A changed edge has a neighbourhood to scan.
  if (stream.query().subsumed == Subsumed::kStore) return {threads};
  return {threads, kItemsPerRow * rows, stream.query().tuning.attempt_seconds};
}

}  // namespace parmce
