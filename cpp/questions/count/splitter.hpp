// How counting by components takes a problem apart. by_components.hpp has the idea.
#pragma once

#include <algorithm>
#include <optional>

#include "questions/count/column_set.hpp"
#include "search/subproblem/node.hpp"

namespace parmce {

template <class Set>
class Splitter {
 public:
  struct Problem {
    Set candidates;
    std::vector<Set> clauses;
  };

  // Makes a problem from part of a larger one, with the candidates `columns` renumbered from 0.
  // Each row in `clauses` becomes a clause. `misses(row, column)` says whether the two are not
  // adjacent.
  template <class Misses>
  Problem renumber(const std::vector<RowNumber>& columns, const std::vector<RowNumber>& clauses,
                   const std::vector<Vertex>& vertices, const Misses& misses) {
    const auto non_neighbors_of = [&](RowNumber row) {
      Set non_neighbors(columns.size());
      for (std::size_t i = 0; i < columns.size(); ++i) {
        if (misses(row, columns[i])) non_neighbors.insert(i);
      }
      return non_neighbors;
    };
    Problem problem{Set(columns.size()), {}};
    for (std::size_t i = 0; i < columns.size(); ++i) {
      problem.candidates.insert(i);
      vertices_.push_back(vertices[columns[i]]);
      non_neighbors_.push_back(non_neighbors_of(columns[i]));
      non_neighbors_.back().erase(i);
    }
    for (const RowNumber row : clauses) problem.clauses.push_back(non_neighbors_of(row));
    return problem;
  }

  // Makes a problem from a node, with its excluded vertices as the clauses.
  Problem renumber(const Node& node) {
    const Matrix& matrix = *node.matrix;
    const auto misses = [&](RowNumber row, RowNumber column) {
      return !has_bit(matrix.row(row), column);
    };
    return renumber(node.candidate_columns(), node.excluded, matrix.candidates, misses);
  }

  const std::vector<Vertex>& vertices() const { return vertices_; }
  const Set& non_neighbors(std::size_t v) const { return non_neighbors_[v]; }

  // Removes and returns the universal candidates, which are adjacent to all the others, and drops
  // needless clauses. Returns nothing if a clause cannot be satisfied.
  std::optional<Set> simplify(Problem& problem) const {
    Set universal(vertices_.size());
    for (const std::size_t v : problem.candidates.members()) {
      if (!non_neighbors_[v].intersects(problem.candidates)) universal.insert(v);
    }
    for (Set& clause : problem.clauses) {
      clause.keep(problem.candidates);
      if (clause.empty()) return std::nullopt;
    }
    problem.candidates.remove(universal);
    drop_needless_clauses(problem, universal);
    return universal;
  }

  // Moves out of `rest` the component that holds its first candidate.
  Problem split_off_component(Problem& rest) const {
    Problem component{Set(vertices_.size()), {}};
    Set reached(vertices_.size());
    reached.insert(rest.candidates.first());
    rest.candidates.remove(reached);
    while (!reached.empty()) {
      do {
        const std::size_t v = reached.first();
        reached.erase(v);
        component.candidates.insert(v);
        reached.pull(rest.candidates, non_neighbors_[v]);
      } while (!reached.empty());
      for (const Set& clause : rest.clauses) {
        if (clause.intersects(component.candidates)) reached.pull(rest.candidates, clause);
      }
    }
    if (rest.candidates.empty()) {
      component.clauses = std::move(rest.clauses);
      return component;
    }
    const auto in_component = [&](const Set& clause) {
      return clause.intersects(component.candidates);
    };
    std::ranges::copy_if(rest.clauses, std::back_inserter(component.clauses), in_component);
    std::erase_if(rest.clauses, in_component);
    return component;
  }

  // The candidate to branch on: that of a unit clause, or else the one with the most non-neighbours
  // and clauses.
  std::size_t choose(const Problem& component) const {
    for (const Set& clause : component.clauses) {
      if (clause.size() == 1) return clause.first();
    }
    std::size_t best = 0;
    std::size_t best_links = 0;
    for (const std::size_t v : component.candidates.members()) {
      std::size_t links = 2 * non_neighbors_[v].count_common(component.candidates);
      for (const Set& clause : component.clauses) links += 3 * clause.has(v);
      best = links > best_links ? v : best;
      best_links = std::max(best_links, links);
    }
    return best;
  }

  // What is left of a component once v is put in the clique, or left out. A v that is left out is
  // an excluded vertex, and so becomes a clause.
  Problem branch(const Problem& component, std::size_t v, bool holds) const {
    Problem next{component.candidates, {}};
    next.candidates.erase(v);
    if (holds) {
      next.candidates.remove(non_neighbors_[v]);
      std::ranges::copy_if(component.clauses, std::back_inserter(next.clauses),
                           [v](const Set& clause) { return !clause.has(v); });
    } else {
      next.clauses.reserve(component.clauses.size() + 1);
      next.clauses.assign(component.clauses.begin(), component.clauses.end());
      next.clauses.push_back(non_neighbors_[v]);
    }
    return next;
  }

 private:
  // Only the first clauses in sorted order are tried as subsets of the others. They find nearly all
  // the subsumed clauses, and trying every pair would be quadratic.
  static constexpr std::size_t kSubsumingClauses = 32;

  // A clause is needless if it contains another clause. It is also needless if it contains a
  // candidate and all its non-neighbours, since every maximal clique has one of those.
  void drop_needless_clauses(Problem& problem, const Set& universal) const {
    auto& clauses = problem.clauses;
    if (clauses.empty()) return;
    std::erase_if(clauses, [&](const Set& clause) {
      if (clause.intersects(universal)) return true;
      for (const std::size_t v : clause.members()) {
        if (clause.covers(non_neighbors_[v], problem.candidates)) return true;
      }
      return false;
    });
    if (clauses.size() < 2) return;
    std::sort(clauses.begin(), clauses.end());
    std::size_t kept = 0;
    for (Set& clause : clauses) {
      const auto inside = [&](const Set& smaller) { return clause.covers(smaller, smaller); };
      const auto last = clauses.begin() + std::min(kept, kSubsumingClauses);
      if (std::none_of(clauses.begin(), last, inside)) std::swap(clauses[kept++], clause);
    }
    clauses.erase(clauses.begin() + kept, clauses.end());
  }

  std::vector<Vertex> vertices_;
  std::vector<Set> non_neighbors_;
};

}  // namespace parmce
