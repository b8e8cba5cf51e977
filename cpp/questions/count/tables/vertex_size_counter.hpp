#pragma once

#include "questions/count/by_components.hpp"
#include "questions/count/tables/pair_counter.hpp"

namespace parmce {

// Counts, for each vertex and size, the cliques of that size that have the vertex.
class VertexSizeCounter final : public PairCounter {
 public:
  VertexSizeCounter(const Run& run, Selection selection)
      : PairCounter(run, CountBy::kVertexAndSize, selection),
        caches_(selection.excluded, selection.sizes.max) {}

  void take(const CliqueFamily& family) override;
  void take(const SctLeaves& leaves) override;
  double take(const Node& node, Task& task) override;

 private:
  // Cliques by how many of the 64 columns they have. No such count can pass a word.
  using ByColumns = std::array<Word, kWordBits + 2>;

  // Between calls, the arrays are all 0.
  struct Scratch {
    ByColumns all{};
    std::array<ByColumns, kWordBits> with_column{};
    std::array<Word, kWordBits + 1> columns_of_size{};
    SizeTally factor;
    SizeTally product;
  };

  ComponentCaches<VertexSizeTally> caches_;
  PerThread<Scratch> scratch_;
};

}  // namespace parmce
