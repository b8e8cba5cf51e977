// Two general kinds of Incumbent: one stores a clique, and one passes it to an outer problem.
#pragma once

#include <atomic>
#include <deque>
#include <functional>
#include <mutex>

#include "search/kernel/best_kernel.hpp"

namespace parmce {

using Clique = std::vector<Vertex>;

// A weight that only rises. Every subproblem reads it, so reading takes no lock. A Weight is too
// wide for an atomic, so each value is kept, and an atomic pointer names the newest.
class RisingWeight {
 public:
  explicit RisingWeight(Weight first) : history_{first}, newest_(&history_[0]) {}

  Weight get() const { return *newest_.load(std::memory_order_acquire); }
  void raise_to(Weight weight) {
    const std::lock_guard lock(mutex_);
    if (weight > get()) newest_.store(&history_.emplace_back(weight), std::memory_order_release);
  }

 private:
  std::mutex mutex_;
  std::deque<Weight> history_;
  std::atomic<const Weight*> newest_;
};

// The plain incumbent: it stores the heaviest clique that it has been given.
class StoredIncumbent : public Incumbent {
 public:
  explicit StoredIncumbent(Weight threshold = 1) : Incumbent(false), threshold_(threshold) {}

  Weight threshold() const final { return threshold_.get(); }
  void take(std::span<const Vertex> clique, Weight weight) override {
    const std::lock_guard lock(mutex_);
    if (weight < threshold()) return;
    clique_.assign(clique.begin(), clique.end());
    threshold_.raise_to(weight + 1);
  }

  Clique clique() const {  // Empty if no clique reached the threshold.
    const std::lock_guard lock(mutex_);
    return clique_;
  }

 private:
  mutable std::mutex mutex_;
  Clique clique_;
  RisingWeight threshold_;
};

// The incumbent of an outer problem, as a subproblem sees it. `lift` turns a clique of the
// subproblem into one of the outer problem, which is heavier by `offset`. For example, among the
// neighbours of v, `lift` adds v and `offset` is its weight.
class LiftedIncumbent final : public Incumbent {
 public:
  using Lift = std::function<Clique(std::span<const Vertex>)>;

  // Upper bounds are passed on only if the subproblem stands for the whole outer one: `is_whole`.
  LiftedIncumbent(Incumbent& outer, Weight offset, Lift lift, bool is_whole)
      : Incumbent(outer.wants_ties),
        outer_(outer),
        offset_(offset),
        lift_(std::move(lift)),
        is_whole_(is_whole) {}

  Weight threshold() const override { return outer_.threshold() - offset_; }
  void take(std::span<const Vertex> clique, Weight weight) override {
    if (weight >= threshold()) outer_.take(lift_(clique), weight + offset_);
  }
  void tighten_bound(Weight most) override {
    if (is_whole_) outer_.tighten_bound(most + offset_);
  }

 private:
  Incumbent& outer_;
  Weight offset_;
  Lift lift_;
  bool is_whole_;
};

// Returns `shared`, followed by names[v] for each v of `clique`. Without names, v stays v.
inline Clique named_clique(std::span<const Vertex> shared, std::span<const Vertex> clique,
                           std::span<const Vertex> names) {
  Clique members(shared.begin(), shared.end());
  for (const Vertex v : clique) members.push_back(names.empty() ? v : names[v]);
  return members;
}

}  // namespace parmce
