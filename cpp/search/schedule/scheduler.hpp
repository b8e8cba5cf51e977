// Runs work in parallel: ParTTT's nesting, made lazy. It knows nothing of what the work is.
//
// A task solves one item of its range after another until its steps run out. Whatever is left then,
// the items that those split into and the rest of the range, becomes new tasks of a `parallel_for`.
// So a large branch can be stolen at any depth, and a small one never pays for a task. The tasks
// form a tree that depends on the work alone, not on the threads.
#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <mutex>
#include <vector>

#include "base/sink.hpp"
#include "base/threads/stop.hpp"
#include "search/schedule/observer.hpp"
#include "search/tuning.hpp"

namespace parmce {

class Task;

// Solves item i of a range, or splits it. Any thread may run it.
using SolveItem = std::function<void(std::size_t i, Task& task)>;

enum class Parallelism {
  kNone,    // TTT, IMCE
  kItems,   // PECO: each item of the range stays on one thread.
  kNested,  // ParTTT, ParMCE, ParIMCE
};

// How the rest of a range is shared out: slice i runs from slices[i] to slices[i + 1].
struct Slices {
  // Work reaches a large machine in two or three generations of tasks, at little cost to a small
  // one.
  static constexpr std::size_t kMost = 8;

  Slices(std::size_t begin, std::size_t end)
      : begin(begin), length(end - begin), count(std::min(length, kMost)) {}
  std::size_t operator[](std::size_t i) const { return begin + length * i / count; }

  std::size_t begin;
  std::size_t length;
  std::size_t count;
};

class Scheduler {
 public:
  Scheduler(const Tuning& tuning, const StopFlag& stop) : tuning_(tuning), stop_(&stop) {}

  // Solves items 0 to count - 1 in the current arena. Throws what a task threw, or Stopped.
  void run(std::size_t count, SolveItem solve_item, Parallelism parallelism);

  const Tuning& tuning() const { return tuning_; }
  const StopFlag& stop() const { return stop_; }

  Observer* observer = nullptr;
  CliqueSink* sink = nullptr;  // Gets a tick after each task.

 private:
  friend class Task;

  static constexpr std::size_t kOwnOrigin = ~std::size_t{0};

  struct Items {
    std::size_t count;
    SolveItem solve_item;
    std::size_t origin;  // The item of the outermost range that these came from.
  };

  void run_range(const Items& items, std::size_t begin, std::size_t end, std::size_t parent,
                 Parallelism parallelism);
  void run_task(const Items& items, std::size_t begin, std::size_t end, std::size_t parent,
                Parallelism parallelism);

  Tuning tuning_;
  StopFlag stop_;
  std::mutex failure_mutex_;
  std::exception_ptr failure_;
};

// What an item sees of the task that runs it.
class Task {
 public:
  // Leaves some or all of the current item to later tasks, as `count` items.
  void split(std::size_t count, SolveItem solve_item) {
    if (count != 0) pending_.push_back({count, std::move(solve_item), origin_});
  }
  std::size_t ranges_left() const { return pending_.size(); }  // By `split`.

  // An item may also solve up to so many of those that follow it, and must then skip them.
  std::size_t items_after() const { return items_after_; }
  void skip_items(std::size_t count) { skipped_items_ = count; }

  // The work that this task may still do, in steps of about 10 ns. Below zero, leave the rest.
  std::int64_t& steps() { return steps_; }
  void charge(std::size_t steps) { steps_ -= static_cast<std::int64_t>(steps); }
  // Tells the observer at once, and from any thread, of steps that will be charged later.
  void report_steps(std::int64_t steps) const;
  void note_cliques(double cliques) { cliques_ += cliques; }  // For progress.

  std::size_t thread() const { return thread_; }  // Its index in the arena.
  const Tuning& tuning() const { return scheduler_.tuning_; }
  const StopFlag& stop() const { return scheduler_.stop_; }
  bool may_nest() const { return may_nest_; }

 private:
  friend class Scheduler;

  Task(const Scheduler& scheduler, bool may_nest);

  const Scheduler& scheduler_;
  std::size_t thread_;
  bool may_nest_;
  std::int64_t steps_;
  double cliques_ = 0;
  std::vector<Scheduler::Items> pending_;
  std::size_t origin_ = 0;
  std::size_t items_after_ = 0;
  std::size_t skipped_items_ = 0;
  mutable std::atomic<std::int64_t> reported_steps_ = 0;
};

}  // namespace parmce
