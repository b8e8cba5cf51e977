#include "base/arena.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/version.h>
#include <pthread.h>

#include <algorithm>
#include <memory>
#include <mutex>

namespace parmce {
namespace {

constexpr auto kParallelism = tbb::global_control::max_allowed_parallelism;

// TBB's workers, which all arenas of the process share.
class WorkerPool {
 public:
  static WorkerPool& instance() {
    static auto* const pool = new WorkerPool();  // Outlives exit().
    return *pool;
  }

  // Each arena gets workers of its own: a listing that nobody reads keeps its workers waiting, and
  // must not starve the others. That takes a higher process-wide limit. The lowest live limit wins,
  // so keep a single one, and only ever raise it. Returns the threads that TBB allows.
  int enter(int threads) {
    const std::lock_guard lock(mutex_);
    const int wanted = workers_ + threads;
    if (wanted > highest_) {
      limit_ = std::make_unique<tbb::global_control>(kParallelism, wanted);
      highest_ = wanted;
    }
    ++arenas_;
    workers_ += threads - 1;
    started_ = true;
    return std::min(threads, static_cast<int>(tbb::global_control::active_value(kParallelism)));
  }

  void leave(int threads) {
    const std::lock_guard lock(mutex_);
    --arenas_;
    workers_ -= threads - 1;
  }

 private:
  WorkerPool() {
    pthread_atfork([] { instance().before_fork(); }, [] { instance().mutex_.unlock(); },
                   [] { instance().in_child(); });
  }

  // Threads do not survive a fork, but TBB would go on counting on them. With the workers ended,
  // each process starts new ones when it next needs them.
  void before_fork() {
    mutex_.lock();
    if (!started_ || arenas_ != 0) return;
    tbb::task_scheduler_handle scheduler{tbb::attach{}};
    started_ = !tbb::finalize(scheduler, std::nothrow);
  }

  void in_child() {
    if (started_) ++arenas_;  // For good: a later fork must not wait for workers that were lost.
    mutex_.unlock();
  }

  std::mutex mutex_;
  std::unique_ptr<tbb::global_control> limit_;
  int highest_ = default_threads();
  int arenas_ = 0;
  int workers_ = 0;       // That the arenas have asked for.
  bool started_ = false;  // Whether TBB may have workers.
};

struct Reservation {
  explicit Reservation(int threads)
      : asked(threads), allowed(WorkerPool::instance().enter(asked)) {}
  Reservation(const Reservation&) = delete;
  Reservation& operator=(const Reservation&) = delete;
  ~Reservation() { WorkerPool::instance().leave(asked); }

  int asked;
  int allowed;
};

}  // namespace

int default_threads() { return tbb::info::default_concurrency(); }

int run_in_arena(int threads, const std::function<void()>& work) {
  const Reservation reservation(threads);
  tbb::task_arena(reservation.allowed).execute(work);
  return reservation.allowed;
}

std::string tbb_version() { return TBB_runtime_version(); }

}  // namespace parmce
