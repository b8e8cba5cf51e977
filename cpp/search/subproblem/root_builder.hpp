#pragma once

#include <optional>

#include "graph/place_table.hpp"
#include "search/subproblem/column_table.hpp"
#include "search/subproblem/lists.hpp"
#include "search/subproblem/root_lists.hpp"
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

  RootReader& reader() { return reader_; }
  Outcome build(Vertex root, Matrix& matrix);
  Lists build_lists(Vertex root) const;

  // The cost of the last `build`, in steps of about 10 ns.
  std::size_t steps() const;

 private:
  bool fits_matrix(const RootLists& lists) const;
  bool fill_rows(const RootLists& lists, Matrix& matrix);
  template <std::size_t kWords, class Columns>
  bool fill_rows(RootLists lists, Columns& table, Matrix& matrix);

  const RankedGraph& graph_;
  RootReader reader_;
  Tuning tuning_;
  // For rows of one or two words, which nearly all roots have, and for wider ones. Of each pair,
  // the direct table is used if there is one.
  std::optional<DirectColumns<std::uint8_t>> byte_columns_;
  HashedColumns hashed_columns_;
  std::optional<DirectColumns<std::uint16_t>> wide_columns_;
  PlaceTable wide_places_;
  std::size_t scanned_ = 0;  // In list entries.
};

}  // namespace parmce
