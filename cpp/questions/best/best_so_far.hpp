#pragma once

#include <mutex>
#include <optional>
#include <utility>

#include "best/incumbents.hpp"

namespace parmce {

// The best clique and the upper bound that a search has so far. Any thread may read them at any
// time, to show progress or to answer when time runs out.
class BestSoFar {
 public:
  struct Standing {
    Clique clique;  // Maximal, ascending, and one that the query allows. Empty until there is one.
    Weight weight = 0;
    std::optional<Weight> bound;  // A proven upper bound on the optimum.
  };

  void offer(const Clique& clique, Weight weight) {
    const std::lock_guard lock(mutex_);
    if (!standing_.clique.empty() && weight <= standing_.weight) return;
    standing_.clique = clique;
    standing_.weight = weight;
  }

  void tighten_bound(Weight most) {
    const std::lock_guard lock(mutex_);
    standing_.bound = std::min(most, standing_.bound.value_or(most));
  }

  Standing standing() const {
    const std::lock_guard lock(mutex_);
    return standing_;
  }

  // The clique's weight, if there is a clique, and the upper bound. It does not copy the clique.
  std::pair<std::optional<Weight>, std::optional<Weight>> figures() const {
    const std::lock_guard lock(mutex_);
    if (standing_.clique.empty()) return {std::nullopt, standing_.bound};
    return {standing_.weight, standing_.bound};
  }

 private:
  mutable std::mutex mutex_;
  Standing standing_;
};

}  // namespace parmce
