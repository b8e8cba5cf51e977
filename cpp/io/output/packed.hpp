// Cliques as they travel from a worker and rest in a --resume folder: in the families that the
// search found them in, which takes a few bytes a clique however large the cliques are. It is a
// stored format.
//
// A block holds whole families. Each is three counts (shared members, optional members, choices)
// and the members, all as base-128 numbers, then each choice in as few whole bytes as hold it.
#pragma once

#include "io/output/writers.hpp"

namespace parmce {

class PackedWriter final : public BlockSink {
 public:
  using BlockSink::BlockSink;
  void take(const CliqueFamily& family) override;
};

// Gives `sink` the cliques of each block until the queue is drained, on all threads of the arena.
// Throws Error for a block that is not a PackedWriter's on a graph of `vertex_count` vertices.
void unpack(BlockQueue& blocks, Vertex vertex_count, CliqueSink& sink, const StopFlag& stop);

}  // namespace parmce
