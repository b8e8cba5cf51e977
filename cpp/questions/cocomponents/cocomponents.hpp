// Answers about a complement that is never built. A co-component is the complement of one connected
// component, and a maximal clique of the whole is one from each co-component.
#pragma once

#include <functional>

#include "questions/count/count.hpp"

namespace parmce {

class CoComponents {
 public:
  // Throws Error if a co-component is too large to build.
  explicit CoComponents(const Run& run);

  // The vertices without neighbours, which are in every clique. They make no co-component.
  const Clique& isolated() const { return isolated_; }
  std::size_t size() const { return nontrivial_.size(); }
  // The vertices of a co-component, in the order of their numbers in its search.
  std::span<const Vertex> names(std::size_t i) const { return names_[nontrivial_[i]]; }

  // Calls `ask` with a run for one co-component's maximal cliques of any size, or for its best.
  void ask(std::size_t i, const std::function<void(const Run&)>& ask) const;
  // The same for each co-component, in parallel.
  void ask_each(const std::function<void(std::size_t i, const Run&)>& ask) const;

 private:
  const Run& run_;
  const Adjacency& components_;
  Adjacency names_;
  Clique isolated_;
  std::vector<Vertex> nontrivial_;  // Their components.
};

// For Method::kCoComponents.
void send_product(const Run& run, CliqueSink& sink);
// It ignores the size bounds unless it counts by size.
Counts count_product(const Run& run, const CountQuestion& question);

}  // namespace parmce
