// Long work runs on a thread of its own, so that the Python thread is always free to see a signal.
#pragma once

#include <chrono>
#include <functional>
#include <future>
#include <optional>

#include "base/threads/stop.hpp"
#include "base/threads/thread.hpp"
#include "bindings/bindings.hpp"

namespace parmce {

// How long a waiting Python thread sleeps between looks at its signals.
inline constexpr std::chrono::milliseconds kSignalInterval{20};

// Releases the GIL for its lifetime. Unlike py::gil_scoped_release, it is safe in a daemon thread
// while the interpreter exits.
class WithoutGil {
 public:
  WithoutGil() = default;
  WithoutGil(const WithoutGil&) = delete;
  WithoutGil& operator=(const WithoutGil&) = delete;
  ~WithoutGil();

 private:
  PyThreadState* state_ = PyEval_SaveThread();
};

// Starts `work` in an arena of `threads` threads. `work` must not touch Python, but through
// `compress_with`. If it can block, `wake` must free it, so that it can stop.
class BackgroundWork {
 public:
  BackgroundWork(int threads, StopFlag& stop, std::function<void()> work,
                 std::function<void()> wake = {});
  BackgroundWork(const BackgroundWork&) = delete;
  BackgroundWork& operator=(const BackgroundWork&) = delete;
  ~BackgroundWork();  // Stops unfinished work and waits for it.

  // Call with the GIL, which it releases while waiting. Runs signal handlers and `tick`, if given,
  // at each interval. Rethrows what the work threw, or returns the threads that it had.
  int wait(const std::function<void()>& tick = {});

  void stop();  // Does not wait.

 private:
  StopFlag& stop_;
  std::function<void()> wake_;
  std::future<int> outcome_;
  std::optional<Thread> thread_;
};

inline void check_signals() {
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

// Unless it is None, `watch` is called now and then. Whatever it raises stops the work.
inline int run_in_background(int threads, const std::function<void(const StopFlag&)>& work,
                             const py::handle& watch = Py_None) {
  StopFlag stop;
  return BackgroundWork(threads, stop, [&] { work(stop); }).wait([&] {
    if (!watch.is_none()) watch();
  });
}

// Returns work(stop).
template <class Work>
auto in_background(int threads, const Work& work, const py::handle& watch = Py_None) {
  std::invoke_result_t<Work, const StopFlag&> result;
  run_in_background(threads, [&](const StopFlag& stop) { result = work(stop); }, watch);
  return result;
}

}  // namespace parmce
