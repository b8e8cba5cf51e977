#include "search/schedule/scheduler.hpp"

#include "base/threads/parallel.hpp"
#include "base/threads/stack.hpp"

namespace parmce {

void Scheduler::run(std::size_t count, SolveItem solve_item, Parallelism parallelism) {
  try {
    if (count == 0) return;
    run_range({count, std::move(solve_item), kOwnOrigin}, 0, count, Observer::kNoParent,
              parallelism);
  } catch (const Stopped&) {
    if (failure_) std::rethrow_exception(failure_);
    throw;
  }
}

// One task's failure stops the others at once, and is reported in place of their Stopped.
void Scheduler::run_range(const Items& items, std::size_t begin, std::size_t end,
                          std::size_t parent, Parallelism parallelism) {
  try {
    if (stack_is_low()) {
      return on_new_stack([&] { run_task(items, begin, end, parent, parallelism); });
    }
    run_task(items, begin, end, parent, parallelism);
  } catch (const Stopped&) {
    throw;
  } catch (...) {
    const std::lock_guard lock(failure_mutex_);
    if (!failure_) failure_ = std::current_exception();
    stop_.request();
    throw Stopped();
  }
}

void Scheduler::run_task(const Items& items, std::size_t begin, std::size_t end, std::size_t parent,
                         Parallelism parallelism) {
  stop_.check();
  Task task(*this, parallelism == Parallelism::kNested);
  std::vector<Observer::Item> observed;
  const double start = observer != nullptr ? observer->clock() : 0;
  // PECO's open branches stay on this thread, so it must not gather those of several items.
  const bool one_open_item = parallelism == Parallelism::kItems;
  const bool observes_items = observer != nullptr && observer->wants_items();
  do {
    const std::int64_t steps = task.steps_--;
    task.origin_ = items.origin == kOwnOrigin ? begin : items.origin;
    task.items_after_ = observes_items ? 0 : end - begin - 1;
    items.solve_item(begin, task);
    begin += 1 + std::exchange(task.skipped_items_, 0);
    if (observes_items) observed.push_back({task.origin_, steps - task.steps_});
  } while (begin < end && task.steps_ >= 0 && !(one_open_item && !task.pending_.empty()));
  if (sink != nullptr) sink->tick();
  if (observer != nullptr) {
    const std::int64_t steps = tuning_.task_steps - task.steps_ - task.reported_steps_;
    parent = observer->task_finished(
        {parent, observer->clock() - start, task.cliques_, steps, observed});
  }

  // A thread takes these in order and a thief takes the last, so the thread stays deep, which
  // bounds the memory, while the thief gets the largest piece.
  const auto run_pending = [&](const Items& pending, Parallelism inner) {
    run_range(pending, 0, pending.count, parent, inner);
  };
  const std::size_t open =
      one_open_item ? std::min<std::size_t>(task.pending_.size(), 1) : task.pending_.size();
  const Slices rest(begin, end);
  const auto run_child = [&](std::size_t i) {
    if (i >= open) {
      run_range(items, rest[i - open], rest[i - open + 1], parent, parallelism);
    } else if (one_open_item) {
      for (const Items& pending : task.pending_) run_pending(pending, Parallelism::kNone);
    } else {
      run_pending(task.pending_[i], parallelism);
    }
  };
  const std::size_t children = open + rest.count;
  if (parallelism == Parallelism::kNone) {
    for (std::size_t i = 0; i < children; ++i) run_child(i);
  } else if (children != 0) {
    parallel_tasks(children, run_child);
  }
}

Task::Task(const Scheduler& scheduler, bool may_nest)
    : scheduler_(scheduler),
      thread_(thread_index()),
      may_nest_(may_nest),
      steps_(tuning().task_steps) {}

void Task::report_steps(std::int64_t steps) const {
  if (scheduler_.observer == nullptr) return;
  reported_steps_ += steps;
  scheduler_.observer->worked(steps);
}

}  // namespace parmce
