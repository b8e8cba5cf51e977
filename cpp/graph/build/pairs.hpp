// What a graph is built from: pairs of vertices, and the rules that turn them into edges.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "graph/build/vertex_blocks.hpp"

namespace parmce {

// One task's share of the pairs.
struct PairChunk {
  std::span<const Vertex> ends;      // u0 v0 u1 v1 ...
  std::span<const Decimal> weights;  // Of the first pairs. The others weigh 0.
  VertexBlock* owner = nullptr;      // If it may be freed once it is used.

  void release() const {
    if (owner != nullptr) owner->release();
  }
};

using PairChunks = std::vector<PairChunk>;

// Whoever uses the chunks frees the blocks.
inline PairChunks chunks_of(VertexBlocks& pairs) {
  PairChunks chunks;
  for (VertexBlock& block : pairs.blocks) {
    chunks.push_back({block.vertices(), block.weights, &block});
  }
  return chunks;
}

// For pairs that the caller keeps.
inline PairChunks chunks_of(std::span<const Vertex> ends, std::span<const Decimal> weights = {}) {
  const auto take = [](auto& rest, std::size_t most) {
    const auto front = rest.first(std::min(most, rest.size()));
    rest = rest.subspan(front.size());
    return front;
  };
  PairChunks chunks;
  while (!ends.empty()) {
    chunks.push_back(
        {take(ends, VertexBlock::kCapacity), take(weights, VertexBlock::kCapacity / 2)});
  }
  return chunks;
}

// What an edge weighs.
enum class Measure {
  kGiven,        // The greatest weight of its pairs.
  kRepeats,      // The number of its pairs, in either direction.
  kSharedItems,  // A pair is a vertex and an item, and an edge weighs the items that its ends
                 // share.
};

struct Joining {
  bool mutual = false;  // An edge needs both directions.
  bool keeps_weights = false;
  Measure measure = Measure::kGiven;
  // The threshold on what is counted. A given weight has met its threshold when it was read.
  double least = 1;
  double most = std::numeric_limits<double>::infinity();

  bool projects() const { return measure == Measure::kSharedItems; }
  bool keeps_count(std::uint64_t count) const {
    return static_cast<double>(count) >= least && static_cast<double>(count) <= most;
  }
  // Where the input has no directions, every edge is mutual.
  Joining directed_if(bool is_directed) const {
    Joining joining = *this;
    joining.mutual &= is_directed;
    return joining;
  }
};

}  // namespace parmce
