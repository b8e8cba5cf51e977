// TTT's recursion on a bit matrix, under every algorithm and output that finds maximal cliques. It
// runs on one thread and knows nothing of tasks: when its steps run out, it returns what is left.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/sink.hpp"
#include "search/kernel/all_kernel.hpp"
#include "search/kernel/best_kernel.hpp"
#include "search/subproblem/node.hpp"
#include "search/tuning.hpp"

namespace parmce {

enum class Report {
  kTotal,    // Count the cliques.
  kSizes,    // Count them by size.
  kCliques,  // Send them to the sink.
};

// A clique that lacks no more members than this gains nothing from a colouring bound.
inline constexpr std::size_t kUnhelpfulColors = 2;

struct KernelSettings {
  Report report = Report::kTotal;
  CliqueSink* sink = nullptr;
  std::size_t min_size = 0;
  std::size_t max_size = kAnySize;
  bool set_aside_near_cliques = false;
  Tuning tuning;
  std::size_t set_aside_from = kAnySize;  // Also any large node whose clique has so many members.
};

struct Unfinished {
  std::vector<Fork> forks;  // Deepest first.
  std::vector<Node> set_aside;

  bool is_empty() const { return forks.empty() && set_aside.empty(); }
};

// What one look at a node tells of the tree below it.
struct NodeEstimate {
  std::size_t candidates = 0;  // Without those that are adjacent to all others.
  // Both are exact for a complete multipartite graph, and otherwise a guess.
  float log_cliques = 0;
  float mean_size = 0;
  bool is_near_clique = false;  // The search would set it aside.
};

class Kernel {
 public:
  explicit Kernel(const KernelSettings& settings) : settings(settings) {}
  virtual ~Kernel() = default;

  // Searches `node` while `steps` last, and fills `unfinished`, which must come empty.
  virtual void search(const Node& node, std::int64_t& steps, Unfinished& unfinished) = 0;
  // The same for all of a matrix that has one word a row and no barred pairs. Most subproblems are
  // such, and so small that a Node for one would cost more than its search.
  virtual void search(const Matrix& matrix, std::span<const Vertex> clique, std::int64_t& steps,
                      Unfinished& unfinished) = 0;
  // Returns nothing if the node proves to have no clique within the bounds. With `branches` it does
  // all that comes before them: it takes the candidates that are adjacent to all others, drops the
  // excluded rows that no longer matter, and chooses the branches. Without, it may or may not.
  virtual std::optional<NodeEstimate> examine(Node& node, std::vector<RowNumber>* branches) = 0;
  // Gives a node a matrix of its own, with no other rows or columns than it needs.
  virtual void compact(Node& node) = 0;
  // Reports, if they are within the bounds, the maximal cliques of `shared` with any one of
  // `lasts`. Returns how many.
  std::size_t take(std::span<const Vertex> shared, std::span<const Vertex> lasts);

  KernelSettings settings;
  std::uint64_t found = 0;
  std::vector<std::uint64_t> found_by_size;
};

struct KernelMakers {
  std::unique_ptr<Kernel> (*make)(const KernelSettings&);
  std::unique_ptr<BestKernel> (*make_best)(const StopFlag&);
  std::unique_ptr<AllKernel> (*make_all)(const AllSettings&);
};

struct KernelVariant : KernelMakers {
  std::string name;
  bool has_avx2 = false;
};

// The variants that this CPU can run, slowest first.
const std::vector<KernelVariant>& kernel_variants();

// The one that PARMCE_KERNEL names, or else the fastest.
const KernelVariant& chosen_kernel();

}  // namespace parmce
