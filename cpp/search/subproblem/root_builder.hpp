#pragma once

#include <optional>

#include "base/memory/zeroed.hpp"
#include "graph/ranking/ranked_graph.hpp"
#include "search/subproblem/column_table.hpp"
#include "search/subproblem/lists.hpp"
#include "search/tuning.hpp"

namespace parmce {

// Builds ParMCE's subproblem for a vertex: its higher neighbours are the candidates and its lower
// ones are excluded. Only lists of higher neighbours are scanned, which are short even for a hub.
// One builder serves one thread.
class RootBuilder {
 public:
  // With kOneClique, the root and all the matrix's candidates are its only maximal clique.
  enum class Outcome { kNoCliques, kOneClique, kMatrix, kTooLarge };

  RootBuilder(const RankedGraph& graph, const Tuning& tuning,
              Excluded excluded = Excluded::kAsRows);

  Outcome build(Vertex root, Matrix& matrix);
  Lists build_lists(Vertex root) const;

  // The cost of the last `build`, in steps of about 10 ns.
  std::size_t steps() const;

 private:
  bool fits_matrix(Vertex root) const;
  bool fill_rows(Vertex root, Matrix& matrix);
  template <std::size_t kWords, std::size_t kStride = 8, class Columns>
  bool fill_rows(Vertex root, Columns& table, Matrix& matrix);

  const RankedGraph& graph_;
  const Adjacency& with_rows_;  // Of each root, the neighbours that get a row.
  Tuning tuning_;
  bool has_short_lists_;
  // Nearly all roots have rows of one or two words, and use the first table if there is one.
  std::optional<DirectColumns<std::vector<std::uint8_t>>> byte_columns_;
  HashedColumns hashed_columns_;
  DirectColumns<Zeroed<std::uint16_t>> wide_columns_;
  std::size_t scanned_ = 0;  // In list entries.
};

}  // namespace parmce
