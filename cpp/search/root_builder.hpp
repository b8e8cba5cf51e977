#pragma once

#include <array>

#include "base/zeroed.hpp"
#include "graph/ranked_graph.hpp"
#include "search/lists.hpp"
#include "search/tuning.hpp"

namespace parmce {

// Builds ParMCE's subproblem for a vertex: its higher neighbours are the candidates and its lower
// ones are excluded. Only lists of higher neighbours are scanned, which are short even for a hub.
// One builder serves one thread.
class RootBuilder {
 public:
  enum class Outcome { kNoCliques, kMatrix, kTooLarge };

  RootBuilder(const RankedGraph& graph, const Tuning& tuning)
      : graph_(graph), tuning_(tuning), column_(graph.size()) {}

  Outcome build(Vertex root, Matrix& matrix);
  Lists build_lists(Vertex root) const;

  // The cost of the last `build`, in steps of about 10 ns.
  std::size_t steps() const;

 private:
  // Lists are scanned in batches: long enough to pay for the loop's end, and short enough that
  // little is wasted when the first lower neighbour covers the candidates.
  static constexpr std::size_t kGatheredLists = 64;
  static constexpr std::size_t kGatheredEntries = 512;
  static constexpr std::size_t kScanStride = 8;  // Entries are scanned so many at a time.

  bool fits_matrix(Vertex root) const;
  template <std::size_t kWords>
  bool fill_rows(Vertex root, Matrix& matrix);
  std::size_t gather(std::span<const Vertex> neighbors);
  template <std::size_t kWidth>
  const Word* accumulate(std::size_t entry_count);

  const RankedGraph& graph_;
  Tuning tuning_;
  Zeroed<std::uint16_t> column_;  // Of each candidate, counted from 1; otherwise 0.
  Buffer<Vertex> gathered_;
  std::array<std::size_t, kGatheredLists + 1> ends_{};  // List i + 1 starts where list i ends.
  Buffer<Word> running_;
  std::size_t lists_scanned_ = 0;
  std::size_t entries_scanned_ = 0;
};

}  // namespace parmce
