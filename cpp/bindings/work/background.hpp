// Where work runs. It is first attempted on the calling thread, alone, since most calls end sooner
// than a thread would start. Work that outlasts the attempt starts again in the background, on a
// thread of its own and in an arena, so that the Python thread is always free to see a signal.
#pragma once

#include <chrono>
#include <functional>
#include <future>
#include <optional>

#include "base/threads/arena.hpp"
#include "base/threads/stop.hpp"
#include "base/threads/thread.hpp"
#include "bindings/bindings.hpp"
#include "search/tuning.hpp"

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

// Starts `work` in the arena of `crew`, or else in a new one of `threads` threads. `work` must not
// touch Python, but through `compress_with`. If it can block, `wake` must free it, so that it can
// stop.
class BackgroundWork {
 public:
  BackgroundWork(int threads, StopFlag& stop, std::function<void()> work,
                 std::function<void()> wake = {}, Crew* crew = nullptr);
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

using Work = std::function<void(const StopFlag&)>;

// What is known of some work before it begins.
struct Workload {
  static constexpr std::size_t kUnrepeatable = ~std::size_t{0};  // It cannot start again.

  int threads;
  // The edges or rows that it must look at. With too many, no attempt is made.
  std::size_t items = kUnrepeatable;
  double attempt_seconds = Tuning().attempt_seconds;
  Crew* crew = nullptr;  // If the caller keeps its workers for the next work.
};

// Runs `work` on the calling thread without the GIL, and stops it soon. Says whether it finished.
bool attempt(const Workload& load, const Work& work);

// Attempts `work`, and if need be runs it again in the background. There `tick` is called now and
// then, and whatever that throws stops the work. Returns the threads that the work could use.
int run_work(const Workload& load, const Work& work, const std::function<void()>& tick = {});

// Returns work(stop).
template <class Compute>
auto compute(const Workload& load, const Compute& work, const std::function<void()>& tick = {}) {
  std::invoke_result_t<Compute, const StopFlag&> result;
  run_work(load, [&](const StopFlag& stop) { result = work(stop); }, tick);
  return result;
}

// A tick that calls a Python function, unless that is None.
inline std::function<void()> tick_of(py::handle function) {
  if (function.is_none()) return {};
  return [function] { function(); };
}

}  // namespace parmce
