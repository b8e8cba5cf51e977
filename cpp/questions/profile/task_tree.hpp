// Records the task tree of a search, and replays it on machines that we do not have.
#pragma once

#include <mutex>
#include <vector>

#include "base/threads/stop.hpp"
#include "search/schedule/observer.hpp"

namespace parmce {

// Task 0 is the root, and a parent comes before its children.
struct TaskTree {
  std::vector<std::uint32_t> parent;
  std::vector<double> seconds;

  double work() const;
  double critical_path() const;
  // The time to run the tree on a simulated work-stealing scheduler with equal, unshared cores.
  double simulate(std::size_t threads, const StopFlag& stop) const;
  // An allowance for the thread that started the tree to learn that the last task has ended.
  double barrier_seconds(std::size_t threads) const;
};

class TaskRecorder final : public Observer {
 public:
  // `next`, if not null, sees each task too.
  TaskRecorder(std::size_t items, Observer* next) : next_(next), item_seconds_(items) {}

  bool wants_items() const override { return true; }
  // This thread's CPU time, so that a busy machine does not stretch a task.
  double clock() const override;
  std::size_t task_finished(const Record& record) override;

  const TaskTree& tree() const { return tree_; }
  const std::vector<double>& item_seconds() const { return item_seconds_; }

  // The tree that PECO would make of the same subproblems, none of which it can split.
  TaskTree peco_tree() const;

 private:
  Observer* next_;
  std::mutex mutex_;
  TaskTree tree_;
  std::vector<double> item_seconds_;
  double steps_ = 0;
};

}  // namespace parmce
