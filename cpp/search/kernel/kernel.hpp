// The kernel is TTT's recursion on a bit matrix. Every algorithm that finds maximal cliques uses
// it. It runs on one thread and knows nothing of tasks: when its steps run out, it returns what is
// left.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/sink.hpp"
#include "search/kernel/all_kernel.hpp"
#include "search/kernel/best_kernel.hpp"
#include "search/kernel/tables.hpp"
#include "search/subproblem/node.hpp"
#include "search/subproblem/root_lists.hpp"
#include "search/tuning.hpp"

namespace parmce {

enum class Report {
  kTotal,    // Count the cliques.
  kSizes,    // Count them by size.
  kCliques,  // Send them to the sink.
};

// A colouring bound gains nothing once a clique is within this many vertices of the minimum size.
inline constexpr std::size_t kUnhelpfulColors = 2;

// With up to so many ends of barred pairs, a node branches on those first, whatever the pivot.
inline constexpr std::size_t kFewBarredEnds = 8;

// A list of excluded rows is followed by this much room, so vector code may run past its end.
inline constexpr std::size_t kSpareRows = 4;

struct KernelSettings {
  Report report = Report::kTotal;
  CliqueSink* sink = nullptr;
  std::size_t min_size = 0;
  std::size_t max_size = kAnySize;
  bool set_aside_near_cliques = false;
  Tuning tuning;
  // Large nodes whose clique has at least this many members are set aside too.
  std::size_t set_aside_from = kAnySize;
};

// The work that a search returns to its caller: branches that it had no steps left for, and nodes
// that the settings told it to set aside.
struct Unfinished {
  std::vector<Fork> forks;  // Deepest first.
  std::vector<Node> set_aside;

  bool is_empty() const { return forks.empty() && set_aside.empty(); }
};

// An estimate of the subtree below a node, from the degrees of its candidates.
struct NodeEstimate {
  std::size_t candidates = 0;  // Their number, without those that are adjacent to all others.
  // The log of the number of maximal cliques, and their mean size. Both are exact if the candidates
  // form a complete multipartite graph and no vertex is excluded, and otherwise a guess.
  float log_cliques = 0;
  float mean_size = 0;
  // The search would set it aside. Set only if branches are asked for.
  bool is_near_clique = false;
};

class Kernel {
 public:
  explicit Kernel(const KernelSettings& settings) : settings(settings) {}
  virtual ~Kernel() = default;

  // Searches `node` while `steps` last, and fills `unfinished`, which must be empty at the start.
  virtual void search(const Node& node, std::int64_t& steps, Unfinished& unfinished) = 0;
  // The same for a whole matrix with one word a row and no barred pairs. Most subproblems are like
  // that, and so small that making a Node would cost more than the search.
  virtual void search(const Matrix& matrix, std::span<const Vertex> clique, std::int64_t& steps,
                      Unfinished& unfinished) = 0;
  // The same with only some columns as candidates, of which at most kFewBarredEnds are barred from
  // another. The matrix must be followed by kSpareRows rows that can be read.
  virtual void search(const Matrix& matrix, std::span<const Vertex> clique, Word candidates,
                      std::int64_t& steps, Unfinished& unfinished) = 0;
  // Reports `clique` with each of the `maximal` subsets of `columns` that is within the bounds.
  virtual void take_subsets(std::span<const Vertex> clique, std::span<const Vertex> columns,
                            const SubsetTable& maximal, std::int64_t& steps) = 0;
  // As `Solver::solve_tiny`.
  virtual Vertex search_tiny(RootReader& reader, Vertex first, Vertex end, std::int64_t& steps) = 0;
  // Estimates a node's subtree, or returns nothing if it proves to have no clique within the
  // bounds. Given `branches`, it also prepares the node as a search would: it moves the universal
  // candidates into the clique, drops the excluded rows that no longer matter, and chooses the
  // branches. If `branches` is null, the node may or may not be changed in that way.
  virtual std::optional<NodeEstimate> examine(Node& node, std::vector<RowNumber>* branches) = 0;
  // Gives a node a matrix of its own, with only the rows and columns that it needs.
  virtual void compact(Node& node) = 0;
  // Reports `shared` plus v as a maximal clique for each v of `lasts`, if that size is within the
  // bounds. Returns how many it reported.
  std::size_t take(std::span<const Vertex> shared, std::span<const Vertex> lasts);

  KernelSettings settings;
  std::uint64_t found = 0;
  std::vector<std::uint64_t> found_by_size;
};

class Leaderboard;
class TopKernel;

struct KernelMakers {
  std::unique_ptr<Kernel> (*make)(const KernelSettings&);
  std::unique_ptr<BestKernel> (*make_best)(const StopFlag&);
  std::unique_ptr<AllKernel> (*make_all)(const AllSettings&);
  std::unique_ptr<TopKernel> (*make_top)(Leaderboard&, SizeBounds, const StopFlag&);
};

struct KernelVariant : KernelMakers {
  std::string name;
  bool has_avx2 = false;
};

// The variants that this CPU can run, slowest first.
const std::vector<KernelVariant>& kernel_variants();

// The variant that the environment variable PARMCE_KERNEL names, or else the fastest.
const KernelVariant& chosen_kernel();

}  // namespace parmce
