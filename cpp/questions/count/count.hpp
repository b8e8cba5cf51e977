// Counts from both sources: the cliques that the kernel visits, and the nodes counted by
// components.
#pragma once

#include "questions/count/tally.hpp"
#include "questions/run.hpp"

namespace parmce {

enum class CountBy { kTotal, kSize, kVertex, kVertexAndSize, kEdge };

// Whether it needs the members of the cliques: see tables/table_counter.hpp.
inline bool is_by_members(CountBy by) { return by != CountBy::kTotal && by != CountBy::kSize; }

struct PairRows;

struct CountQuestion {
  CountBy by = CountBy::kTotal;
  bool visit = false;  // Reach every clique, and take no shortcut.
  // Take the same steps on any number of threads, so that a budget always decides alike.
  bool repeatable = false;
};

struct Counts {
  struct OfVertex {
    BigCount cliques;
    Vertex largest = 0;
  };

  BigCount total;
  std::vector<BigCount> by_size;
  std::vector<OfVertex> by_vertex;
  std::shared_ptr<const PairRows> by_pair = {};  // By vertex and size, or by edge.

  void add_sizes(const SizeTally& tally, const Query& query);  // Those that it allows.
};

Counts count_cliques(const Run& run, const CountQuestion& question);

// One for each method: see questions/strategy.hpp.
Counts count_maximal(const Run& run, const CountQuestion& question);
Counts count_by_listing(const Run& run, const CountQuestion& question);
Counts count_ties(const Run& run, const CountQuestion& question);
Counts count_cocomponents(const Run& run, const CountQuestion& question);
Counts count_all_cliques(const Run& run, const CountQuestion& question);

}  // namespace parmce
