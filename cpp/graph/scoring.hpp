#pragma once

#include <memory>
#include <span>
#include <vector>

#include "graph/graph.hpp"

namespace parmce {

// What a clique scores: the sum of its vertices' weights, or of its edges'. By default, its size.
class Scoring {
 public:
  Scoring() = default;
  explicit Scoring(VertexWeights vertices) : vertices_(std::move(vertices)) {}
  explicit Scoring(std::shared_ptr<const Graph> graph);  // It must have edge weights.

  bool is_by_edges() const { return edges_ != nullptr; }
  bool is_by_size() const { return !is_by_edges() && vertices_.are_all_one(); }
  const VertexWeights& vertices() const { return vertices_; }
  // These three are for a score by edges.
  const Adjacency& neighbors() const { return graph_->neighbors; }
  const EdgeWeights& edges() const { return *edges_; }
  Weight of_edge(Vertex u, Vertex v) const;

 private:
  VertexWeights vertices_;
  std::shared_ptr<const Graph> graph_;
  const EdgeWeights* edges_ = nullptr;
};

// Scores one clique after another, and is fastest where each is like the one before. Not
// thread-safe: make one for each thread.
class Scorer {
 public:
  explicit Scorer(const Scoring& scoring) : scoring_(scoring) {}

  Weight operator()(std::span<const Vertex> clique);  // Its members must ascend.

 private:
  struct CachedEdge {
    Weight weight = 0;
    Word ends = 0;  // No edge joins vertex 0 to itself.
  };

  Weight add_members(std::span<const Vertex> members);

  const Scoring& scoring_;
  std::vector<CachedEdge> cache_;
  std::vector<Vertex> last_;
  Weight last_score_ = 0;
  std::vector<Vertex> members_;
  std::vector<Vertex> dropped_;
  std::vector<Vertex> added_;
};

}  // namespace parmce
