// A question about a static graph, prepared once and then answered, whole or part by part.
#pragma once

#include <mutex>
#include <optional>

#include "graph/graph.hpp"
#include "graph/ranking.hpp"
#include "search/counting.hpp"
#include "search/plan.hpp"

namespace parmce {

enum class Algorithm { kParMce, kParTtt, kTtt, kPeco };

struct Query {
  Algorithm algorithm = Algorithm::kParMce;
  Ranking ranking = Ranking::kDegree;
  std::size_t min_size = 0;
  std::size_t max_size = kAnySize;
  std::vector<Vertex> containing;
  bool largest = false;  // Only the greatest size among the cliques that meet all the rest.
  Tuning tuning;
};

// Every call runs in the current arena, and several may run at once.
class Search {
 public:
  // Cuts the graph down to what the query can use, ranks it, and finds the greatest size if asked.
  Search(const std::shared_ptr<const Graph>& graph, Query query, const StopFlag& stop);

  // A part other than the whole needs ParMCE or PECO. `observer` may be null.
  Counts count(CountBy by, bool visit, Part part, Observer* observer, const StopFlag& stop) const;
  // Leaves `sink.finish()` to the caller.
  void list(CliqueSink& sink, Part part, Observer* observer, const StopFlag& stop) const;

  // The items of the outermost range, which an observer knows as origins, and their likely costs.
  std::size_t item_count(Part part, const StopFlag& stop) const;
  std::vector<double> item_costs(Part part, const StopFlag& stop) const;

  double rank_seconds() const { return rank_seconds_; }  // With the reduction to a core.
  double largest_seconds() const { return largest_seconds_; }

 private:
  bool is_ranked() const;
  void keep_only(const std::vector<Vertex>& vertices, const StopFlag& stop);
  void reduce_and_rank(const StopFlag& stop);
  void find_largest_size(const StopFlag& stop);
  KernelSettings settings() const;
  const Plan& plan(const StopFlag& stop) const;
  void run(Searcher& searcher, Part part, const StopFlag& stop) const;

  Query query_;
  Vertex vertex_count_;
  RankedGraph graph_;
  double rank_seconds_ = 0;
  double largest_seconds_ = 0;
  mutable std::mutex plan_mutex_;
  mutable std::optional<Plan> plan_;
};

}  // namespace parmce
