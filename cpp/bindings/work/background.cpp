#include "bindings/work/background.hpp"

#include <pthread.h>
#include <unistd.h>

#include <condition_variable>
#include <mutex>
#include <set>

#include "base/threads/work_meter.hpp"

namespace parmce {
namespace {

// The work that has not ended. Python never destroys that of a daemon thread, and it must not
// run on while exit() takes static data and TBB apart.
class RunningWork {
 public:
  // The first call needs the GIL.
  static RunningWork& instance() {
    static RunningWork* running = [] {
      Py_AtExit([] { instance().stop_all(); });
      pthread_atfork(nullptr, nullptr, [] { running = new RunningWork(); });
      return new RunningWork();
    }();
    return *running;
  }

  void add(BackgroundWork* work) {
    const std::lock_guard lock(mutex_);
    running_.insert(work);
  }

  void remove(BackgroundWork* work) {
    const std::lock_guard lock(mutex_);
    running_.erase(work);
    changed_.notify_all();
  }

 private:
  void stop_all() {
    constexpr std::chrono::seconds kPatience{2};  // Work stops far sooner; an exit must not hang.
    std::unique_lock lock(mutex_);
    for (BackgroundWork* work : running_) work->stop();
    changed_.wait_for(lock, kPatience, [&] { return running_.empty(); });
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  std::set<BackgroundWork*> running_;
};

// Before 3.14, Python ends a daemon thread that asks for the GIL during shutdown by unwinding its
// stack, which C++ frames do not survive. Stop the unwinding here, and wait for the exit instead.
[[gnu::noinline]] void take_gil(PyThreadState* state) {
  struct Park {
    bool unwinding = true;
    ~Park() {
      if (!unwinding) return;
      while (true) pause();
    }
  } park;
  PyEval_RestoreThread(state);
  park.unwinding = false;
}

}  // namespace

WithoutGil::~WithoutGil() { take_gil(state_); }

BackgroundWork::BackgroundWork(int threads, StopFlag& stop, std::function<void()> work,
                               std::function<void()> wake, Crew* crew)
    : stop_(stop), wake_(std::move(wake)) {
  const auto task =
      std::make_shared<std::packaged_task<int()>>([threads, crew, work = std::move(work)] {
        return crew != nullptr ? crew->run(work) : run_in_arena(threads, work);
      });
  outcome_ = task->get_future();
  RunningWork::instance().add(this);
  try {
    thread_.emplace([this, task] {
      (*task)();
      RunningWork::instance().remove(this);
    });
  } catch (...) {
    RunningWork::instance().remove(this);
    throw;
  }
}

BackgroundWork::~BackgroundWork() {
  if (outcome_.valid()) stop();
  thread_.reset();
}

void BackgroundWork::stop() {
  stop_.request();
  if (wake_) wake_();
}

int BackgroundWork::wait(const std::function<void()>& tick) {
  while (true) {
    {
      const WithoutGil released;
      if (outcome_.wait_for(kSignalInterval) == std::future_status::ready) break;
    }
    check_signals();
    if (tick) tick();
  }
  thread_.reset();  // So that it no longer shares what the work threw.
  return outcome_.get();
}

bool attempt(const Workload& load, const Work& work) {
  constexpr double kLeastItemSeconds = 25e-9;
  constexpr double kThreadsThatDoubleIt = 32;  // A larger arena takes longer to fill.
  const double seconds = load.attempt_seconds * (1 + load.threads / kThreadsThatDoubleIt);
  // A profile measures how the work spreads over an arena.
  if (static_cast<double>(load.items) * kLeastItemSeconds >= seconds || WorkMeter::is_on) {
    return false;
  }
  const WithoutGil released;
  Expiry expiry{std::chrono::duration<double>(seconds)};
  const StopFlag stop(expiry);
  try {
    run_in_arena(1, [&] { work(stop); });
    return true;
  } catch (const Stopped&) {
    return false;
  }
}

int run_work(const Workload& load, const Work& work, const std::function<void()>& tick) {
  if (attempt(load, work)) return load.threads;
  StopFlag stop;
  return BackgroundWork(load.threads, stop, [&] { work(stop); }, {}, load.crew).wait(tick);
}

}  // namespace parmce
