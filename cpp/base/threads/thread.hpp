// Every thread that parmce starts is one of these. Its stack does not depend on `ulimit -s`, it
// leaves signals to the application's own threads, and failing to start is an error, not a crash.
#pragma once

#include <pthread.h>

#include <functional>
#include <optional>

namespace parmce {

class Thread {
 public:
  // `work` must not throw. Throws Error, or std::bad_alloc, if the system has no room for a thread.
  explicit Thread(std::function<void()> work);
  Thread(const Thread&) = delete;
  Thread& operator=(const Thread&) = delete;
  ~Thread();  // Waits for it, unless it was detached.

  void detach();

 private:
  std::optional<pthread_t> handle_;
};

}  // namespace parmce
