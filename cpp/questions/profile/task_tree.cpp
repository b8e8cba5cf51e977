#include "questions/profile/task_tree.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>
#include <queue>

#include "base/threads/work_meter.hpp"
#include "search/schedule/scheduler.hpp"

namespace parmce {
namespace {

// Bounds the memory. Beyond it a task is charged to its parent, which understates the speed-up.
constexpr std::size_t kMaxTasks = 1 << 23;
// An allowance for finding a victim and fetching the task's data from another core.
constexpr double kStealSeconds = 5e-6;

}  // namespace

double TaskRecorder::clock() const { return thread_cpu_seconds(); }

std::size_t TaskRecorder::task_finished(const Record& record) {
  if (next_ != nullptr) next_->task_finished(record);
  // A clock reading costs more than a small subproblem, so a task's time is shared out by steps.
  double steps = 0;
  for (const Item& item : record.items) steps += static_cast<double>(item.steps);
  const std::lock_guard lock(mutex_);
  steps_ += steps;
  for (const Item& item : record.items) {
    item_seconds_[item.origin] += record.seconds * static_cast<double>(item.steps) / steps;
  }
  if (tree_.seconds.size() == kMaxTasks) {
    tree_.seconds[record.parent] += record.seconds;
    return record.parent;
  }
  tree_.parent.push_back(record.parent == kNoParent ? 0 : record.parent);
  tree_.seconds.push_back(record.seconds);
  return tree_.seconds.size() - 1;
}

TaskTree TaskRecorder::peco_tree() const {
  const double task_seconds = tree_.work() / steps_ * static_cast<double>(Tuning().task_steps);
  TaskTree tree;
  const auto add = [&](const auto& self, std::size_t begin, std::size_t end,
                       std::size_t parent) -> void {
    // The rest of the range is up for stealing before a long subproblem has run its course.
    double seconds = 0;
    while (begin < end && seconds <= task_seconds) seconds += item_seconds_[begin++];
    const std::size_t task = tree.seconds.size();
    const double first = std::min(seconds, task_seconds);
    tree.parent.insert(tree.parent.end(), {std::uint32_t(parent), std::uint32_t(task)});
    tree.seconds.insert(tree.seconds.end(), {first, seconds - first});
    const Slices slices(begin, end);
    for (std::size_t i = 0; i < slices.count; ++i) self(self, slices[i], slices[i + 1], task);
  };
  add(add, 0, item_seconds_.size(), 0);
  return tree;
}

double TaskTree::work() const { return std::reduce(seconds.begin(), seconds.end()); }

double TaskTree::critical_path() const {
  std::vector<double> finish = seconds;
  for (std::size_t task = 1; task < finish.size(); ++task) finish[task] += finish[parent[task]];
  return finish.empty() ? 0 : std::ranges::max(finish);
}

// The news climbs a binary tree of the threads that took part.
double TaskTree::barrier_seconds(std::size_t threads) const {
  return kStealSeconds * std::log2(std::min(threads, seconds.size()));
}

// A thread runs its own newest task, or else steals another's oldest.
double TaskTree::simulate(std::size_t threads, const StopFlag& stop) const {
  if (seconds.empty()) return 0;
  constexpr std::uint32_t kNone = 0;  // The root is nobody's child.
  std::vector<std::uint32_t> last_child(seconds.size(), kNone);
  std::vector<std::uint32_t> elder_sibling(seconds.size(), kNone);
  for (std::uint32_t task = 1; task < seconds.size(); ++task) {
    elder_sibling[task] = std::exchange(last_child[parent[task]], task);
  }

  using Event = std::tuple<double, std::size_t, std::uint32_t>;  // A thread finishes a task.
  std::priority_queue<Event, std::vector<Event>, std::greater<>> events;
  std::vector<std::deque<std::uint32_t>> ready(threads);
  std::vector<std::size_t> idle(threads - 1);
  std::iota(idle.begin(), idle.end(), 1);
  std::size_t waiting = 0;
  std::size_t victim = 0;
  double now = 0;
  for (events.emplace(seconds[0], 0, 0); !events.empty();) {
    const auto [time, thread, finished] = events.top();
    events.pop();
    stop.check();
    now = time;
    for (auto child = last_child[finished]; child != kNone; child = elder_sibling[child]) {
      ready[thread].push_back(child);
      ++waiting;
    }
    if (ready[thread].empty()) {
      idle.push_back(thread);
    } else {
      events.emplace(now + seconds[ready[thread].back()], thread, ready[thread].back());
      ready[thread].pop_back();
      --waiting;
    }
    for (; waiting != 0 && !idle.empty(); --waiting) {
      do victim = (victim + 1) % threads;
      while (ready[victim].empty());
      const std::uint32_t stolen = ready[victim].front();
      events.emplace(now + kStealSeconds + seconds[stolen], idle.back(), stolen);
      ready[victim].pop_front();
      idle.pop_back();
    }
  }
  return now;
}

}  // namespace parmce
