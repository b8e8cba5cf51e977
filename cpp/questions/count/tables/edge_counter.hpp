#pragma once

#include "questions/count/by_components.hpp"
#include "questions/count/tables/pair_counter.hpp"

namespace parmce {

// Counts, for each edge, the cliques that have both its ends.
class EdgeCounter final : public PairCounter {
 public:
  EdgeCounter(const Run& run, Selection selection)
      : PairCounter(run, CountBy::kEdge, selection),
        caches_(selection.excluded),
        caches_by_size_(selection.excluded, selection.sizes.max) {}

  void take(const CliqueFamily& family) override;
  void take(const SctLeaves& leaves) override;
  double take(const Node& node, Task& task) override;

 private:
  // The cliques of some leaves that have two given vertices. Between calls, all are 0.
  template <class Number>
  struct LeafSums {
    std::array<Number, kWordBits> column_and_hold{};  // A hold that all the leaves share.
    std::array<Number, kWordBits> column_and_pivot{};
    // A pair of columns has the sum of its two entries. The spare one keeps rows off each other's
    // cache sets.
    std::array<std::array<Number, kWordBits + 1>, kWordBits> columns{};
  };

  // The cliques of a leaf that have 0, 1 and 2 given pivots.
  using LeafCliques = std::array<const BigCount*, 3>;

  struct Scratch {
    explicit Scratch(SizeBounds sizes) : leaf_sizes(sizes) {}

    std::vector<Word> transposed;
    SctLeafSizes leaf_sizes;
    std::vector<LeafCliques> leaf_cliques;
    std::unique_ptr<LeafSums<Word>> small_sums;
    std::unique_ptr<LeafSums<BigCount>> large_sums;
  };

  template <class Number>
  void credit_leaves(const SctLeaves& leaves, std::span<const LeafCliques> cliques,
                     std::unique_ptr<LeafSums<Number>>& sums, Credits& credits) const;
  // Each edge from one set to another, and each edge within a set.
  template <class Number>
  void credit(Credits& credits, std::span<const Vertex> some, std::span<const Vertex> others,
              const Number& cliques) const;
  template <class Number>
  void credit(Credits& credits, std::span<const Vertex> clique, const Number& cliques) const;

  ComponentCaches<EdgeTally> caches_;
  ComponentCaches<EdgeSizeTally> caches_by_size_;
  ComponentCaches<SizeTally> caches_of_sizes_;
  PerThread<Scratch> scratch_;
};

}  // namespace parmce
