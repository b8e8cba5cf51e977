#pragma once

#include <atomic>
#include <exception>

namespace parmce {

// Thrown out of work that was told to stop, so that a partial result cannot pass for a whole one.
struct Stopped : std::exception {
  const char* what() const noexcept override { return "stopped"; }
};

// TBB's cancellation does not reach a running task, so every long loop polls one of these.
class StopFlag {
 public:
  void request() noexcept { requested_.store(true, std::memory_order_relaxed); }
  bool requested() const noexcept { return requested_.load(std::memory_order_relaxed); }
  void check() const {
    if (requested()) throw Stopped();
  }

 private:
  alignas(64) std::atomic<bool> requested_{false};
};

}  // namespace parmce
