#pragma once

#include "best/surroundings.hpp"
#include "graph/graph.hpp"
#include "plan/plan.hpp"
#include "questions/method.hpp"

namespace parmce {

// A graph made ready for a query. Every call runs in the current arena, and several may run at
// once.
class Search {
 public:
  // Cuts the graph down to what the query can use, finds the optimum if asked, chooses the method,
  // and ranks the graph if that method needs it.
  Search(std::shared_ptr<const Graph> graph, Query query, SearchHints hints, const StopFlag& stop);

  // The same query in parts, under ParMCE's default ranking.
  std::unique_ptr<Search> ranked(const StopFlag& stop) const;

  // The query's shard, halved as `halves` says.
  Part part(std::string halves = {}) const;
  PartWork work_of(const Part& part, const StopFlag& stop) const {
    return plan_.work_of(part, stop);
  }

  const Query& query() const { return query_; }  // With `largest`, `min_size` is the size found.
  const Tuning& tuning() const { return hints_.tuning; }
  bool has_time_limit() const { return hints_.has_time_limit; }
  Method method() const { return method_; }
  const RankedGraph& graph() const { return graph_; }
  bool is_ranked() const { return is_ranked_; }
  // Then `graph` has the edges that a clique must not have.
  bool is_unbuilt_complement() const { return is_unbuilt_complement_; }
  const Adjacency& components() const { return components_; }  // With Method::kCoComponents.
  // With Method::kAll: whether `containing` itself is one of the cliques.
  bool selects_containing() const { return selects_containing_; }
  // For ParTtt to find the maximal cliques within the size bounds.
  KernelSettings kernel_settings(Report report, CliqueSink* sink = nullptr) const;

  // These know the graph as it was given.
  const std::shared_ptr<const Graph>& whole_graph() const { return whole_graph_; }
  Vertex vertex_count() const { return whole_graph_->vertex_count(); }
  const VertexWeights& weights() const { return *query_.vertex_weights; }
  Surroundings surroundings() const { return {whole_graph_->neighbors, query_.complement}; }
  Clique with_containing(std::span<const Vertex> clique) const;

  // For a query that wants the best.
  const std::optional<Optimum>& optimum() const { return hints_.optimum; }
  Weight best_weight() const { return best_weight_; }
  const Clique& certificate() const { return certificate_; }  // Empty if the optimum was a hint.

  double rank_seconds() const { return rank_seconds_; }  // With the reduction to a core.
  double optimum_seconds() const { return optimum_seconds_; }

 private:
  void keep_containing(const StopFlag& stop);
  void settle_optimum(const StopFlag& stop);
  void prepare_subproblems(std::size_t given_min_size, const StopFlag& stop);
  void rank(const StopFlag& stop);
  void follow_search_order(const StopFlag& stop);
  void keep_only(const std::vector<Vertex>& vertices, const StopFlag& stop);
  void reduce(std::size_t members, const StopFlag& stop);

  std::shared_ptr<const Graph> whole_graph_;
  Query query_;
  SearchHints hints_;
  Method method_ = Method::kMaximal;
  RankedGraph graph_;
  bool is_ranked_ = false;
  bool is_unbuilt_complement_;
  bool selects_containing_ = false;
  Adjacency components_;
  Weight best_weight_ = 0;
  Clique certificate_;
  double rank_seconds_ = 0;
  double optimum_seconds_ = 0;
  mutable Plan plan_;
};

}  // namespace parmce
