#include "questions/communities/keeping.hpp"

#include <cmath>

#include "base/machine.hpp"
#include "search/par_ttt.hpp"

namespace parmce {
namespace {

// Three quarters of what the graph, its ranking and the tables of its vertices leave.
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

// The kernel sets aside each large node whose clique could be a stem. It becomes a knot if it seems
// to have many cliques, and otherwise they are listed after all.
void fill(KeptCliques& kept, const Run& run, const EdgeTest& edges) {
  struct Thread {
    explicit Thread(const KernelSettings& settings) : kernel(chosen_kernel().make(settings)) {}
    std::unique_ptr<Kernel> kernel;
    Node node;
    std::vector<Vertex> joiners;
  };
  const KernelSettings listing = run.search.kernel_settings(Report::kCliques, &kept);
  KernelSettings knotting = listing;
  knotting.set_aside_from = listing.min_size - 1;
  ParTtt lister(listing);
  ParTtt solver(knotting);
  PerThread<Thread> threads;
  const float worth_a_knot = std::log(static_cast<float>(listing.tuning.knot_cliques));
  solver.solve_set_aside = [&](const Node& node, Task& task) {
    constexpr std::size_t kStepsPerJoiner = 4;
    Thread& own = threads.of(task.thread(), KernelSettings());
    own.node = node;
    const std::optional<Outlook> outlook = own.kernel->examine(own.node, nullptr);
    if (outlook && outlook->log_cliques < worth_a_knot) {
      lister.solve(node, task);
    } else if (outlook) {
      edges.common_neighbors(node.clique, own.joiners);
      kept.take_knot(node.clique, own.joiners);
      task.charge(kStepsPerJoiner * own.joiners.size());
    }
    return 0.0;
  };
  run.solve(solver);
  kept.finish();
}

}  // namespace

// If the cliques prove many, the search only measures them, and is repeated if they fit.
std::unique_ptr<KeptCliques> keep_cliques(const Run& run, const EdgeTest& edges,
                                          CommunityProgress& progress) {
  const Tuning& tuning = run.search.tuning();
  const std::uint64_t spare = std::min<std::uint64_t>(spare_bytes(run.search), tuning.kept_bytes);
  const auto keep_up_to = [&](std::uint64_t bytes) {
    auto kept = std::make_unique<KeptCliques>(run.search.query().min_size,
                                              Allowance{std::min(bytes, spare), spare}, progress);
    fill(*kept, run, edges);
    return kept;
  };
  if (auto kept = keep_up_to(tuning.unmeasured_bytes); kept->has_all()) return kept;
  return keep_up_to(spare);
}

}  // namespace parmce
