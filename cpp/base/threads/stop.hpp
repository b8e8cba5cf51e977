#pragma once

#include <atomic>
#include <chrono>
#include <exception>

namespace parmce {

// Thrown out of work that was told to stop, so that a partial result cannot pass for a whole one.
struct Stopped : std::exception {
  const char* what() const noexcept override { return "stopped"; }
};

// TBB's cancellation does not reach a running task, so every long loop polls one of these.
class StopFlag {
 public:
  using Clock = std::chrono::steady_clock;

  StopFlag() = default;
  // This flag raises itself at `expiry`, for work that no other thread watches.
  explicit StopFlag(Clock::time_point expiry) : expiry_(expiry) {}
  // A flag with an `outer` one is also raised whenever that one is, and so with `other`.
  explicit StopFlag(const StopFlag* outer, const StopFlag* other = nullptr)
      : outer_(outer), other_(other) {}

  void request() noexcept { requested_.store(true, std::memory_order_relaxed); }
  bool requested() const noexcept {
    return requested_.load(std::memory_order_relaxed) ||
           (expiry_ != Clock::time_point::max() && Clock::now() >= expiry_) ||
           (outer_ != nullptr && outer_->requested()) || (other_ != nullptr && other_->requested());
  }
  void check() const {
    if (requested()) throw Stopped();
  }

 private:
  alignas(64) std::atomic<bool> requested_{false};
  Clock::time_point expiry_ = Clock::time_point::max();
  const StopFlag* outer_ = nullptr;
  const StopFlag* other_ = nullptr;
};

}  // namespace parmce
