#include "base/threads/crew.hpp"

#include "base/threads/arena.hpp"

namespace parmce {

Crew::~Crew() {
  {
    const std::lock_guard lock(mutex_);
    is_dismissed_ = true;
  }
  changed_.notify_all();
  thread_.reset();
}

void Crew::start(std::function<void()> work) {
  if (!thread_) {
    thread_.emplace([this] {
      try {
        run_in_arena(threads_, [this] { serve(); });
      } catch (...) {
        const std::lock_guard lock(mutex_);
        failure_ = std::current_exception();
        changed_.notify_all();
      }
    });
  }
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return is_serving_ || failure_; });
  if (failure_) std::rethrow_exception(failure_);
  work_ = std::move(work);
  lock.unlock();
  changed_.notify_all();
}

void Crew::wait() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return !work_; });
}

void Crew::serve() {
  std::unique_lock lock(mutex_);
  for (is_serving_ = true;; work_ = nullptr) {
    changed_.notify_all();
    changed_.wait(lock, [&] { return work_ || is_dismissed_; });
    if (!work_) return;
    lock.unlock();
    work_();
    lock.lock();
  }
}

}  // namespace parmce
