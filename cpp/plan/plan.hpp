// Splits a search into disjoint parts that together are the whole, for shards, resumed runs and
// clusters. The parts depend on the ranked graph alone: not on threads, timing or the CPU.
//
// One step does it all: split the heaviest subproblem into its branches until none is large, then
// give each group, heaviest first, to the hand that holds least. That makes the shards. The same
// step halves a shard, and each half again, as deep as the search tree goes.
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
  std::size_t index = 0;  // Of the shard.
  std::size_t count = 1;
  std::string halves;  // '0' or '1' for the half that is taken at each step, such as "001".

  bool is_whole() const { return count == 1 && halves.empty(); }
  // However a job is cut up, this holds for exactly one of its parts.
  bool is_first() const { return index == 0 && halves.find('1') == std::string::npos; }
};

// A run of whole subproblems or, with a matrix, one node of a subproblem.
struct Group {
  Vertex first_root;
  Vertex roots;
  Node node;
  double cost;
};

// What a part holds.
struct PartWork {
  std::shared_ptr<const std::vector<Group>> groups;

  std::vector<Piece> pieces() const;  // Valid while this lives.
  double cost() const;
  // If not, one of its halves is all of it.
  bool is_divisible() const { return groups->size() > 1; }
};

// Works out only the parts that it is asked for. Several threads may ask at once.
class Plan {
 public:
  // How finely to split, and how many groups' worth a branch must seem to hold to be walked.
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
  // The last part asked for, and the groups at each step to it. The next is likely to be near.
  Part last_;
  std::vector<std::shared_ptr<const Groups>> path_;
};

}  // namespace parmce
