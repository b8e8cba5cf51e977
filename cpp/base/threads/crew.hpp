#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>

#include "base/threads/thread.hpp"

namespace parmce {

// A thread and its arena, kept from one piece of work to the next. Making them anew would take
// longer than a short batch does. They start with the first piece.
class Crew {
 public:
  explicit Crew(int threads) : threads_(threads) {}
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  ~Crew();

  // Hands over `work`, which must not throw. Throws if the thread or the arena cannot be made.
  void start(std::function<void()> work);
  void wait();  // For that work.

 private:
  void serve();

  int threads_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::function<void()> work_;  // Empty while the crew is idle.
  std::exception_ptr failure_;
  bool is_serving_ = false;
  bool is_dismissed_ = false;
  std::optional<Thread> thread_;
};

}  // namespace parmce
