#pragma once

#include <atomic>

#include "base/threads/stop.hpp"
#include "search/schedule/observer.hpp"

namespace parmce {

// How far a search has come. Any thread may ask.
class Progress : public Observer {
 public:
  std::size_t task_finished(const Record& record) final {
    for (double seen = cliques(); !cliques_.compare_exchange_weak(seen, seen + record.cliques);) {
    }
    worked(record.steps);
    return 0;
  }
  void worked(std::int64_t steps) override { steps_ += steps; }

  void restart() {
    cliques_ = 0;
    steps_ = 0;
  }

  double cliques() const { return cliques_; }
  std::int64_t steps() const { return steps_; }

 private:
  std::atomic<double> cliques_ = 0;
  std::atomic<std::int64_t> steps_ = 0;
};

// Gives a search so many steps. Whether they suffice does not depend on the order of its tasks.
class StepBudget final : public Progress {
 public:
  StepBudget(std::int64_t steps, const StopFlag& outer) : stop(&outer), most_(steps) {}

  void worked(std::int64_t more) override {
    Progress::worked(more);
    if (is_spent()) stop.request();
  }
  bool is_spent() const { return steps() > most_; }

  StopFlag stop;

 private:
  std::int64_t most_;
};

}  // namespace parmce
