// Answers about a complement that is never built. A factor is the complement of one connected
// component, and a maximal clique of the whole is one from each factor.
#pragma once

#include <functional>

#include "questions/count/count.hpp"

namespace parmce {

class Factors {
 public:
  // Throws Error if a factor is too large to build.
  explicit Factors(const Run& run);

  // The vertices without neighbours, which are in every clique. They make no factor.
  const Clique& shared() const { return shared_; }
  std::size_t size() const { return factors_.size(); }
  // The vertices of a factor, in the order of their numbers in its search.
  std::span<const Vertex> names(std::size_t i) const { return names_[factors_[i]]; }

  // Calls `ask` with a run for one factor's maximal cliques of any size, or for its best.
  void ask(std::size_t i, const std::function<void(const Run&)>& ask) const;
  // The same for each factor, in parallel.
  void ask_each(const std::function<void(std::size_t i, const Run&)>& ask) const;

 private:
  const Run& run_;
  const Adjacency& components_;
  Adjacency names_;
  Clique shared_;
  std::vector<Vertex> factors_;  // Their components.
};

// For Method::kFactors.
void send_product(const Run& run, CliqueSink& sink);
// It ignores the size bounds unless it counts by size.
Counts count_product(const Run& run, const CountQuestion& question);

}  // namespace parmce
