// The maximal cliques of a complement that is never built as a whole.
//
// Idea     Each connected component of the given graph is a co-component of its complement: there,
//          its vertices are adjacent to all the others. So a maximal clique is the union of one
//          maximal clique from each co-component. For example, the complement of the edges ab and
//          cd has the cliques {a or b} with {c or d}. Counts multiply, and a listing is a product.
#pragma once

#include <functional>

#include "questions/count/count.hpp"

namespace parmce {

class CoComponents {
 public:
  // Throws Error if a co-component is too large to build.
  explicit CoComponents(const Run& run);

  // The isolated vertices of the given graph, which are in every maximal clique. They are not
  // counted among the co-components.
  const Clique& isolated() const { return isolated_; }
  std::size_t size() const { return nontrivial_.size(); }
  // The vertices of co-component i. Its own search numbers them by their places here.
  std::span<const Vertex> names(std::size_t i) const { return names_[nontrivial_[i]]; }

  // Builds co-component i, and calls `ask` with a run for its maximal cliques, without size bounds.
  // If the query wants the best cliques, so does that run.
  void ask(std::size_t i, const std::function<void(const Run&)>& ask) const;
  // Does that for every co-component, the small ones in parallel.
  void ask_each(const std::function<void(std::size_t i, const Run&)>& ask) const;

 private:
  const Run& run_;
  const Adjacency& components_;
  Adjacency names_;
  Clique isolated_;
  std::vector<Vertex> nontrivial_;  // The components with two or more vertices.
};

// For Method::kCoComponents.
void send_product(const Run& run, CliqueSink& sink);
// The size bounds apply only when it counts by size, or by vertex and size.
Counts count_product(const Run& run, const CountQuestion& question);

}  // namespace parmce
