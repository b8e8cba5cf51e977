// The two tables whose rows are known by a pair: a vertex and a size, or the ends of an edge.
#pragma once

#include "questions/count/count.hpp"
#include "questions/count/tables/shared_counts.hpp"

namespace parmce {

// A finished table, in the order of its pairs.
struct PairRows {
  explicit PairRows(std::size_t size);
  std::size_t size() const { return vertices.size(); }

  Buffer<Vertex> vertices;
  Buffer<Vertex> others;  // A size, or the greater end of an edge.
  SharedCounts cliques;
};

// A table under way. All threads add to the same one.
class PairTable {
 public:
  struct Credit {
    Vertex vertex = 0;
    Vertex other = 0;
    Word cliques = 0;
  };
  static constexpr std::size_t kMostCredits = 128;

  virtual ~PairTable() = default;

  virtual std::size_t cell_count() const = 0;
  // Throws Error if the table can have no such row.
  virtual void add(Vertex vertex, Vertex other, const BigCount& cliques) = 0;
  // Up to kMostCredits at once, so that their cache misses overlap. Their rows must exist.
  virtual void add(std::span<const Credit> credits) = 0;
  // Once, after all threads have left.
  virtual std::shared_ptr<const PairRows> finish(const StopFlag& stop) = 0;
};

// For CountBy::kVertexAndSize or kEdge.
std::unique_ptr<PairTable> make_pair_table(const Search& search, CountBy by, const StopFlag& stop);

// Throws Error if the complement of `graph` has too many edges for a table of them.
void check_complement_table_fits(const Graph& graph);

}  // namespace parmce
