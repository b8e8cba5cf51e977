#pragma once

#include <memory>

#include "base/stopwatch.hpp"
#include "bindings/work/background.hpp"
#include "questions/progress.hpp"
#include "questions/run.hpp"

namespace parmce {

// Python's side of a Run: it answers one question, timed and with progress.
class WatchedRun {
 public:
  WatchedRun(std::shared_ptr<Search> search, int threads, std::string halves,
             py::object on_progress)
      : search(std::move(search)),
        part(this->search->part(std::move(halves))),
        threads(threads),
        on_progress_(std::move(on_progress)),
        watched_(!on_progress_.is_none()) {}

  Workload load() const {
    return {threads, search->graph().neighbors->targets.size() / 2,
            search->tuning().attempt_seconds};
  }

  // Returns ask(run).
  template <class Ask>
  auto answer(const Ask& ask, const std::function<void()>& also_tick = {}) {
    return answer_within(load(), ask, also_tick);
  }

  template <class Ask>
  auto answer_within(const Workload& load, const Ask& ask,
                     const std::function<void()>& also_tick = {}) {
    std::invoke_result_t<Ask, Run> result;
    const auto work = [&](const StopFlag& stop) { result = timed(ask, stop); };
    threads = run_work(load, work, [&] {
      tick();
      if (also_tick) also_tick();
    });
    return result;
  }

  // For a question that runs its work itself: call this there, and `tick` from Python.
  template <class Ask>
  auto timed(const Ask& ask, const StopFlag& stop) {
    progress.restart();  // In case an attempt came first.
    const Stopwatch stopwatch;
    auto result = ask(Run{*search, part, watched_ ? &progress : nullptr, stop, &deadline_});
    seconds += stopwatch.seconds();
    return result;
  }

  void tick() {
    constexpr double kReportSeconds = 0.04;
    constexpr double kGraceSeconds = 0.4;
    if (since_deadline_ && since_deadline_->seconds() > kGraceSeconds) deadline_.overdue.request();
    if (!watched_ || since_report_.seconds() < kReportSeconds) return;
    // True means that the time limit has passed.
    if (on_progress_(progress.cliques(), progress.steps()).is(py::bool_(true))) {
      if (!since_deadline_) since_deadline_.emplace();
      deadline_.passed.request();
    }
    since_report_ = {};
  }

  std::shared_ptr<Search> search;
  Part part;
  int threads;  // Those asked for, and afterwards those that it had.
  double seconds = 0;
  Progress progress;

 private:
  py::object on_progress_;
  bool watched_;
  Deadline deadline_;
  Stopwatch since_report_;
  std::optional<Stopwatch> since_deadline_;
};

}  // namespace parmce
