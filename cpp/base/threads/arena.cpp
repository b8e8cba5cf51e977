// TBB schedules the tasks, but the workers that it schedules them on are started here. Its own end
// the process if one of them cannot be started, do not survive a fork, and stay on the CPUs that
// the process had at first. So each arena reserves all its slots, and asks TBB for no worker.
#include "base/threads/arena.hpp"

#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>
#include <oneapi/tbb/version.h>
#include <pthread.h>

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>
#include <vector>

#include "base/machine.hpp"
#include "base/stopwatch.hpp"
#include "base/threads/stack.hpp"
#include "base/threads/thread.hpp"
#include "base/threads/work_meter.hpp"

namespace parmce {
namespace {

thread_local bool is_alone = false;

void run_alone(const std::function<void()>& work) {
  struct Restore {
    bool was_alone;
    ~Restore() { is_alone = was_alone; }
  } const restore{std::exchange(is_alone, true)};
  work();
}

class Arena {
 public:
  explicit Arena(int threads) : arena_(threads, /*reserved_for_masters=*/threads) {
    arena_.initialize();
    holds_.reserve(threads);
  }

  void execute(const std::function<void()>& work) { arena_.execute(work); }

  // A thread that waits for a task steals others meanwhile. A worker waits for one that never runs.
  void work_until_closed() {
    if (CpuSet::of_this_thread() != cpus_) cpus_.confine_this_thread();
    arena_.execute([&] {
      tbb::task_group group;
      if (const std::lock_guard lock(mutex_); !closed_) holds_.push_back(group.defer([] {}));
      group.wait();
    });
  }

  void close() noexcept {
    const std::lock_guard lock(mutex_);
    closed_ = true;
    holds_.clear();
  }

 private:
  tbb::task_arena arena_;
  CpuSet cpus_ = CpuSet::of_this_thread();
  std::mutex mutex_;
  std::vector<tbb::task_handle> holds_;
  bool closed_ = false;
};

// The process's workers. Each arena has some to itself: a listing that nobody reads keeps its
// workers waiting, and must not starve the others.
class WorkerPool {
 public:
  // Never destroyed, since the workers outlive exit().
  static WorkerPool& instance() {
    static WorkerPool* pool = [] {
      // Threads do not survive a fork, so the child starts a pool of its own.
      pthread_atfork([] { pool->before_fork(); }, [] { pool->mutex_.unlock(); },
                     [] { pool = new WorkerPool(); });
      return new WorkerPool();
    }();
    return *pool;
  }

  // Returns how many workers it could set aside.
  int reserve(int wanted) {
    const std::lock_guard lock(mutex_);
    grow(reserved_ + wanted);
    const int granted = std::min(wanted, workers_ - reserved_);
    reserved_ += granted;
    return granted;
  }

  void release(int workers) {
    const std::lock_guard lock(mutex_);
    reserved_ -= workers;
  }

  void invite(const std::shared_ptr<Arena>& arena, int workers) {
    {
      const std::lock_guard lock(mutex_);
      invitations_.insert(invitations_.end(), workers, arena);
    }
    changed_.notify_one();
  }

  // A short search does not wait for the workers that have yet to wake up.
  void withdraw(const std::shared_ptr<Arena>& arena) {
    const std::lock_guard lock(mutex_);
    std::erase(invitations_, arena);
  }

 private:
  static constexpr double kRetrySeconds = 60;

  // Under a cap on address space, stacks may take a quarter of what is not otherwise in use.
  bool has_room_for_another() const {
    const auto room = free_address_space();
    return !room || 4 * kStackBytes * (workers_ + 1) <= *room + kStackBytes * workers_;
  }

  void grow(int wanted) {
    if (workers_ >= wanted || (since_refusal_ && since_refusal_->seconds() < kRetrySeconds)) return;
    try {
      for (; workers_ < wanted && has_room_for_another(); ++workers_) {
        Thread([this] { serve(); }).detach();
      }
    } catch (const std::exception&) {
      // Every thread that the system allows is taken, and the next call needs one to run on.
      since_refusal_.emplace();
      const int kept = std::max(workers_ / 2, reserved_);
      dismissed_ += std::exchange(workers_, kept) - kept;
      changed_.notify_all();
    }
  }

  void serve() {
    std::unique_lock lock(mutex_);
    while (true) {
      changed_.wait(lock, [&] { return dismissed_ > 0 || !invitations_.empty(); });
      if (dismissed_ > 0) break;
      std::shared_ptr<Arena> arena = std::move(invitations_.front());
      invitations_.pop_front();
      // Each wakes two more, so that no thread pays for waking all.
      const std::size_t others = std::min<std::size_t>(invitations_.size(), 2);
      ++busy_;
      lock.unlock();
      for (std::size_t i = 0; i < others; ++i) changed_.notify_one();
      try {
        arena->work_until_closed();
      } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch)
        // It had no memory to enter with, and so took no task. The others do its share.
      }
      arena.reset();
      lock.lock();
      --busy_;
    }
    --dismissed_;
    changed_.notify_one();  // In case it was woken for an invitation.
  }

  // A worker on its way out of an arena may hold one of TBB's locks, which the child would inherit.
  void before_fork() {
    for (mutex_.lock(); busy_ != 0 && reserved_ == 0; mutex_.lock()) {
      mutex_.unlock();
      std::this_thread::yield();
    }
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::shared_ptr<Arena>> invitations_;  // One for each worker that an arena awaits.
  int workers_ = 0;
  int reserved_ = 0;
  int busy_ = 0;
  int dismissed_ = 0;  // Those that have yet to leave, and that `workers_` no longer counts.
  std::optional<Stopwatch> since_refusal_;
};

class Reservation {
 public:
  explicit Reservation(int wanted) : workers_(wanted == 0 ? 0 : pool_.reserve(wanted)) {}
  Reservation(const Reservation&) = delete;
  Reservation& operator=(const Reservation&) = delete;
  ~Reservation() {
    if (arena_) {
      pool_.withdraw(arena_);
      arena_->close();
    }
    if (workers_ != 0) pool_.release(workers_);
  }

  int threads() const { return 1 + workers_; }

  int run(const std::function<void()>& work) {
    const WorkMeter::Scope serial(WorkMeter::Kind::kSerial);
    if (workers_ != 0 && !arena_) {
      arena_ = std::make_shared<Arena>(threads());
      pool_.invite(arena_, workers_);
    }
    arena_ ? arena_->execute(work) : run_alone(work);
    return threads();
  }

 private:
  WorkerPool& pool_ = WorkerPool::instance();
  int workers_;
  std::shared_ptr<Arena> arena_;
};

}  // namespace

int run_in_arena(int threads, const std::function<void()>& work) {
  return Reservation(threads - 1).run(work);
}

struct Crew::Workers : Reservation {
  using Reservation::Reservation;
};

Crew::Crew(int threads) : threads_(threads) {}
Crew::~Crew() = default;

int Crew::run(const std::function<void()>& work) {
  if (!workers_) workers_ = std::make_unique<Workers>(threads_ - 1);
  return workers_->run(work);
}

int available_threads(int wanted) {
  // TBB sets itself up now, while there is memory: it deadlocks if it cannot allocate for that.
  if (wanted > 1) tbb::task_arena(1).initialize();
  return Reservation(wanted - 1).threads();
}

bool works_alone() noexcept { return is_alone; }

std::string tbb_version() { return TBB_runtime_version(); }

}  // namespace parmce
