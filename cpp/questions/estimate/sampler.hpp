// Samples the search tree, for the number of cliques and for the steps that a search will take.
//
// Returns  an unbiased estimate from each sweep, which is one pass down the tree. Sweeps are
//          independent, so their spread tells how far off their mean may be.
// Idea     Chen's stratified sampling, where a stratum is the nodes with the same number of
//          candidates. A branch has fewer candidates than its parent, so a sweep takes the strata
//          from the most candidates to the fewest. It resamples each down to a few weighted nodes,
//          and adds their branches to the later strata. The kernel counts the small nodes exactly.
#pragma once

#include <mutex>
#include <random>

#include "base/threads/per_thread.hpp"
#include "questions/estimate/amount.hpp"
#include "questions/estimate/resampler.hpp"
#include "questions/search.hpp"
#include "search/subproblem/root_builder.hpp"

namespace parmce {

struct SampleTotals {
  std::vector<Amount> by_size;
  Amount cliques = 0;
  Amount steps = 0;

  Amount of_size(std::size_t size) const { return size < by_size.size() ? by_size[size] : 0; }
  void add(const SampleTotals& other);
};

// A weighted sample of the top-level subproblems, which sweeps start from.
struct RootSample {
  struct Root {
    Piece piece;
    std::shared_ptr<const Node> node;  // Null if there was no memory to keep it.
  };

  // The totals of the small roots, which need no sweep, and the steps of building all the roots.
  SampleTotals counted;
  std::vector<Root> roots;
  std::vector<SystematicResampler> strata;  // The other roots, by their number of candidates.
};

// Make it inside the TBB arena that will run it.
class Sampler {
 public:
  // The kind of search whose steps are estimated. With kNone, only the cliques matter.
  enum class Work { kNone, kVisiting, kListing, kCountingByComponents };

  // No more sweeps than this should run together. Threads beyond it help with those that do.
  static constexpr std::size_t kSweepsAtOnce = 8;

  // `search` must be ranked. The estimates are for `pieces` together.
  Sampler(const Search& search, const std::vector<Piece>& pieces, Work work);

  // Examines about `per_class` pieces of each size class, in parallel, and weights them to stand
  // for the others.
  RootSample sample_roots(std::size_t per_class, std::mt19937_64& random, const StopFlag& stop);
  // Runs one sweep, following up to `width` nodes of each stratum. The result does not include
  // `root_sample.counted`.
  SampleTotals sweep(const RootSample& root_sample, std::size_t width, std::mt19937_64& random,
                     const StopFlag& stop);

  // Whether any piece has so many candidates that `sample_roots` may not count it exactly.
  bool has_large_pieces() const {
    return !size_classes_.empty() && has_large(size_classes_.back());
  }

  // Optional. If it returns a number for a node, a sweep takes that as the node's number of
  // cliques, and does not descend. `size` counts the node's clique and its universal candidates.
  std::function<std::optional<double>(std::size_t size, const NodeEstimate&)> count_override;

 private:
  class Sweep;

  struct Thread {
    explicit Thread(const Sampler& sampler);
    std::unique_ptr<Kernel> kernel;
    RootBuilder builder;
    std::shared_ptr<Matrix> matrix = std::make_shared<Matrix>();
    std::vector<RowNumber> branches;
    Node child;
  };

  std::size_t candidates_of(const Piece& piece) const;
  // `pieces` is a size class, and not empty. If it has any large piece, its largest comes first.
  bool has_large(const std::vector<Piece>& pieces) const {
    return candidates_of(pieces.front()) > leaf_candidates_;
  }
  // Builds the piece's node, which may point to the thread's matrix, and adds the cost to `steps`.
  std::optional<NodeEstimate> build_and_examine(const Piece& piece, Thread& own, Node& node,
                                                double& steps) const;
  void count_exactly(const Node& node, Amount weight, Thread& own, SampleTotals& totals) const;

  const Search& search_;
  const RankedGraph& graph_;
  Work work_;
  std::size_t leaf_candidates_;
  std::vector<std::vector<Piece>> size_classes_;
  PerThread<Thread> threads_;
};

}  // namespace parmce
