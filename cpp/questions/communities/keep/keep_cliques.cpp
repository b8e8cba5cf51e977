#include "questions/communities/keep/keep_cliques.hpp"

#include <cmath>
#include <string>

#include "base/errors.hpp"
#include "base/machine.hpp"
#include "base/threads/parallel.hpp"
#include "questions/estimate/sampler.hpp"
#include "search/par_ttt.hpp"

namespace parmce {
namespace {

// Three quarters of the memory that is left after the graph, its ranking and the per-vertex tables.
std::uint64_t spare_bytes(const Search& search) {
  constexpr std::uint64_t kBytesPerEntry = 12;
  constexpr std::uint64_t kBytesPerVertex = 64;
  const Adjacency& neighbors = search.whole_graph()->neighbors;
  const std::uint64_t limit = memory_limit();
  const std::uint64_t used =
      kBytesPerEntry * neighbors.targets.size() + kBytesPerVertex * neighbors.size();
  const std::uint64_t left = limit - std::min(used, limit - limit / 8);
  return std::min(left, free_address_space().value_or(left)) / 4 * 3;
}

[[noreturn]] void refuse(const Search& search, const char* need, std::uint64_t spare) {
  const bool is_much = spare >= 10'000'000'000;
  throw Error(
      "the cliques of " + std::to_string(search.query().min_size) +
      " or more vertices will not fit in memory: " + need + " the " +
      std::to_string(spare / (is_much ? 1'000'000'000 : 1'000'000)) + (is_much ? " GB" : " MB") +
      " that can be spared. Try a much smaller `k`, which keeps dense groups as one; a `k` near "
      "the size of the largest clique; or fewer edges, as by `min_weight`");
}

bool is_worth_a_knot(const NodeEstimate& estimate, const Tuning& tuning) {
  return estimate.log_cliques >= std::log(static_cast<float>(tuning.knot_cliques));
}

// Whether several samples of the search tree agree that the cliques need far more than `bytes`.
// Each sample is an unbiased estimate of part of the cost, so few can be far too high (Markov's
// inequality).
bool is_far_beyond(const Search& search, std::uint64_t bytes, const StopFlag& stop) {
  constexpr int kVotesFor = 9;
  constexpr int kVotesAgainst = 3;
  constexpr double kFar = 2;
  constexpr std::size_t kWidth = 8;
  Sampler sampler(search, all_roots(search.graph()), Sampler::Work::kVisiting);
  sampler.count_override = [&](std::size_t stem,
                               const NodeEstimate& estimate) -> std::optional<double> {
    if (stem + 1 < search.query().min_size || !is_worth_a_knot(estimate, search.tuning()))
      return {};
    return (kBytesPerGroup + sizeof(Vertex) * (stem + estimate.candidates)) /
           double{kBytesPerClique};
  };
  std::mt19937_64 random;  // NOLINT(bugprone-random-generator-seed): a refusal should repeat.
  for (int votes_for = 0, votes_against = 0; votes_against < kVotesAgainst;) {
    const RootSample root_sample = sampler.sample_roots(kWidth, random, stop);
    const Amount cliques =
        root_sample.counted.cliques + sampler.sweep(root_sample, kWidth, random, stop).cliques;
    ++(cliques * kBytesPerClique > kFar * bytes ? votes_for : votes_against);
    if (votes_for == kVotesFor) return true;
  }
  return false;
}

// Runs the search. The kernel sets aside each large node whose clique is big enough to be a stem.
// The node becomes a knot if it seems to have many cliques, and otherwise a second solver lists
// them.
void fill(KeptCliques& kept, const Run& run, const EdgeTest& edges) {
  struct Thread {
    explicit Thread(const KernelSettings& settings) : kernel(chosen_kernel().make(settings)) {}
    std::unique_ptr<Kernel> kernel;
    Node node;
    std::vector<Vertex> candidates;
  };
  const KernelSettings listing = run.search.kernel_settings(Report::kCliques, &kept);
  KernelSettings knotting = listing;
  knotting.set_aside_from = listing.min_size - 1;
  ParTtt lister(listing);
  ParTtt solver(knotting);
  PerThread<Thread> threads;
  solver.solve_set_aside = [&](const Node& node, Task& task) {
    constexpr std::size_t kStepsPerCandidate = 4;
    Thread& own = threads.of(task.thread(), KernelSettings());
    own.node = node;
    const std::optional<NodeEstimate> estimate = own.kernel->examine(own.node, nullptr);
    if (estimate && !is_worth_a_knot(*estimate, listing.tuning)) {
      lister.solve(node, task);
    } else if (estimate) {
      edges.common_neighbors(node.clique, own.candidates);
      kept.take_knot(node.clique, own.candidates);
      task.charge(kStepsPerCandidate * own.candidates.size());
    }
    return 0.0;
  };
  run.solve(solver);
  kept.finish();
}

}  // namespace

// Aims to fail before it has filled the memory. Once the cliques prove to be many, a sample may
// show that they cannot fit. If they grow further, the search stops storing them and only adds up
// their size. If they turn out to fit, it runs a second time to store them.
std::unique_ptr<KeptCliques> keep_cliques(const Run& run, const EdgeTest& edges,
                                          CommunityProgress& progress) {
  constexpr std::uint64_t kUnestimatedShare = 16;
  const Search& search = run.search;
  const std::uint64_t spare =
      std::min<std::uint64_t>(spare_bytes(search), search.tuning().kept_bytes);
  const std::uint64_t unmeasured = std::min<std::uint64_t>(spare, search.tuning().unmeasured_bytes);
  const auto refuse_if_hopeless = [&] {
    bool is_hopeless = false;
    undisturbed([&] { is_hopeless = is_far_beyond(search, spare, run.stop); });
    if (is_hopeless) refuse(search, "by an estimate, they need more than twice", spare);
  };
  const auto keep = [&](MemoryLimits limits) {
    auto kept = std::make_unique<KeptCliques>(search.query().min_size, std::move(limits), progress);
    fill(*kept, run, edges);
    return kept;
  };
  try {
    if (auto kept = keep({unmeasured / kUnestimatedShare, unmeasured, spare, refuse_if_hopeless});
        kept->has_all()) {
      return kept;
    }
    return keep({spare, spare, spare, {}});
  } catch (const TooManyCliques&) {
    refuse(search, "they need more than", spare);
  }
}

}  // namespace parmce
