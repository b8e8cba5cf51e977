// Splits a search into parts, for shards, resumed runs and Dask.
//
// Returns  disjoint parts of about equal cost that together are the whole search. They depend on
//          the ranked graph and the tree alone: not on threads, timing or the CPU.
// Idea     Split the costliest group of work into smaller ones until none is large. Then assign
//          each group, costliest first, to the bin with the least load (LPT scheduling). The bins
//          are the shards. The same step with two bins halves a shard, and each half again, as deep
//          as the search tree goes.
#pragma once

#include <memory>
#include <mutex>
#include <string>

#include "plan/cost_model.hpp"
#include "search/par_mce.hpp"

namespace parmce {

// Any change to which clique falls in which part needs a new version, and the old plan kept for the
// folders that name it.
inline constexpr int kPlanVersion = 1;

struct Part {
  std::size_t index = 0;  // The part lies in shard `index` of `count`.
  std::size_t count = 1;
  std::string halves;  // '0' or '1' for the half that is taken at each step, such as "001".

  bool is_whole() const { return count == 1 && halves.empty(); }
  // However a job is cut up, this holds for exactly one of its parts.
  bool is_first() const { return index == 0 && halves.find('1') == std::string::npos; }
};

// The unit of work that is assigned to a bin: the whole subproblems of a range of roots or, if
// `node` has a matrix, one node within a root's subproblem.
struct Group {
  Vertex first_root;
  Vertex roots;
  Node node;
  double cost;
};

// What a part holds.
struct PartWork {
  std::shared_ptr<const std::vector<Group>> groups;

  std::vector<Piece> pieces() const;  // The pieces point into `groups`.
  double cost() const;
  // If a part is not divisible, one of its halves is all of it and the other is empty.
  bool is_divisible() const { return groups->size() > 1; }
};

// Computes only the parts that it is asked for. Thread-safe.
class Plan {
 public:
  // How finely to split: no group should cost more than the total over `groups`. A branch's cost is
  // estimated by random walks only if a first guess exceeds `groups_worth_a_walk` times that limit.
  struct Grain {
    double groups;
    double groups_worth_a_walk;
  };

  Plan(const RankedGraph& graph, std::unique_ptr<Tree> tree)
      : graph_(graph), tree_(std::move(tree)) {}

  PartWork work_of(const Part& part, const StopFlag& stop);

 private:
  using Groups = std::vector<Group>;

  Groups shard(const Part& part, const StopFlag& stop);
  Groups refine(Groups groups, Grain grain, const StopFlag& stop);
  Groups split_range(const Group& range, double limit) const;
  Groups split_node(const Group& group, double walk_above, Word& seed, const StopFlag& stop);

  const RankedGraph& graph_;
  std::unique_ptr<Tree> tree_;
  std::mutex mutex_;
  std::vector<double> root_costs_;
  std::unique_ptr<RootNodes> root_nodes_;
  // The last part that was asked for, and the groups at each halving on the way to it. The next
  // part is likely to share most of that path.
  Part last_;
  std::vector<std::shared_ptr<const Groups>> path_;
};

}  // namespace parmce
