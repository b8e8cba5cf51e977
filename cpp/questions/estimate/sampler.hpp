// Samples the search tree, for the number of cliques and for the steps that a search will take.
//
// Returns  from each sweep an unbiased estimate. Sweeps are independent, so their spread tells how
//          far off their mean may be.
// Idea     Chen's stratified sampling. A branch has fewer candidates than its parent, so a sweep
//          goes from the most candidates to the fewest. Of the nodes that it has met with each
//          number, a lottery keeps a few to stand for all. Their branches join the later lotteries,
//          and the kernel counts the small ones.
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

// The subproblems that sweeps start from.
struct RootSample {
  struct Root {
    Piece piece;
    std::shared_ptr<const Node> node;  // If there was room to keep it.
  };

  SampleTotals counted;  // Of the small ones, which need no sweep.
  std::vector<Root> roots;
  std::vector<SystematicResampler> strata;  // By their candidates.
};

// Make one inside the arena that will run it.
class Sampler {
 public:
  // What the steps are those of. With kNone it is the cliques that matter.
  enum class Work { kNone, kVisiting, kListing, kCountingByComponents };

  // `search` is ranked, and `pieces` are those to estimate.
  Sampler(const Search& search, const std::vector<Piece>& pieces, Work work);

  // Looks at about `per_class` pieces of each order of size, which stand for the others. Parallel.
  RootSample sample_roots(std::size_t per_class, std::mt19937_64& random, const StopFlag& stop);
  // Keeps `width` nodes for each number of candidates. On the calling thread.
  SampleTotals sweep(const RootSample& root_sample, std::size_t width, std::mt19937_64& random,
                     const StopFlag& stop);

  // Whether any piece has too many candidates for a census to be sure to count it.
  bool has_large_pieces() const {
    return !size_classes_.empty() && has_large(size_classes_.back());
  }

  // If it is set and gives a number for a node of a sweep, that stands in for the node's cliques.
  // `size` is that of its clique, with the candidates that are adjacent to all others.
  std::function<std::optional<double>(std::size_t size, const NodeEstimate&)> count_override;

 private:
  class Sweep;

  struct Thread {
    explicit Thread(const Sampler& sampler);
    std::unique_ptr<Kernel> kernel;
    RootBuilder builder;
    std::shared_ptr<Matrix> matrix = std::make_shared<Matrix>();
    std::vector<RowNumber> branches;
  };

  std::size_t candidates_of(const Piece& piece) const;
  // A class with any large piece has its largest first. It must not be empty.
  bool has_large(const std::vector<Piece>& pieces) const {
    return candidates_of(pieces.front()) > leaf_candidates_;
  }
  // The node may use the thread's matrix. Adds the steps of building it to `steps`.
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
