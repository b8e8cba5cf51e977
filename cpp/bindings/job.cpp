#include "bindings/job.hpp"

#include <pthread.h>
#include <unistd.h>

#include <condition_variable>
#include <mutex>
#include <set>

#include "base/arena.hpp"

namespace parmce {
namespace {

// The jobs whose work has not ended. Python never destroys those of a daemon thread, and they must
// not run on while exit() takes static data and TBB apart.
class RunningJobs {
 public:
  // The first call needs the GIL.
  static RunningJobs& instance() {
    static RunningJobs* jobs = [] {
      Py_AtExit([] { instance().stop_all(); });
      pthread_atfork(nullptr, nullptr, [] { jobs = new RunningJobs(); });
      return new RunningJobs();
    }();
    return *jobs;
  }

  void add(Job* job) {
    const std::lock_guard lock(mutex_);
    jobs_.insert(job);
  }

  void remove(Job* job) {
    const std::lock_guard lock(mutex_);
    jobs_.erase(job);
    changed_.notify_all();
  }

 private:
  void stop_all() {
    constexpr std::chrono::seconds kPatience{2};  // Work stops far sooner; an exit must not hang.
    std::unique_lock lock(mutex_);
    for (Job* job : jobs_) job->stop();
    changed_.wait_for(lock, kPatience, [&] { return jobs_.empty(); });
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  std::set<Job*> jobs_;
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

Job::Job(int threads, StopFlag& stop, std::function<void()> work, std::function<void()> wake)
    : stop_(stop), wake_(std::move(wake)) {
  const auto task = std::make_shared<std::packaged_task<int()>>(
      [threads, work = std::move(work)] { return run_in_arena(threads, work); });
  outcome_ = task->get_future();
  RunningJobs::instance().add(this);
  try {
    thread_.emplace([this, task] {
      (*task)();
      RunningJobs::instance().remove(this);
    });
  } catch (...) {
    RunningJobs::instance().remove(this);
    throw;
  }
}

Job::~Job() {
  if (outcome_.valid()) stop();
  thread_.reset();
}

void Job::stop() {
  stop_.request();
  if (wake_) wake_();
}

int Job::wait(const std::function<void()>& tick) {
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

}  // namespace parmce
