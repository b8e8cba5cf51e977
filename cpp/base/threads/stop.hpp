#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>

namespace parmce {

// Thrown out of work that was told to stop, so that a partial result cannot pass for a whole one.
struct Stopped : std::exception {
  const char* what() const noexcept override { return "stopped"; }
};

// A moment in time, for one thread to poll. While polls come in quick succession it reads the clock
// only at some of them, since that costs more than many a loop's step.
class Expiry {
 public:
  explicit Expiry(std::chrono::duration<double> from_now)
      : end_(last_read_ + std::chrono::duration_cast<Clock::duration>(from_now)) {}

  bool has_passed() noexcept {
    constexpr std::chrono::microseconds kQuick{5};
    constexpr int kLongestStride = 8;
    if (--polls_to_skip_ < 0) {
      const Clock::time_point now = Clock::now();
      stride_ = now - last_read_ < kQuick ? std::min(2 * stride_, kLongestStride) : 1;
      polls_to_skip_ = stride_ - 1;
      last_read_ = now;
    }
    return last_read_ >= end_;
  }

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point last_read_ = Clock::now();
  Clock::time_point end_;
  int stride_ = 1;
  int polls_to_skip_ = 0;
};

// TBB's cancellation does not reach a running task, so every long loop polls one of these.
class StopFlag {
 public:
  StopFlag() = default;
  // This flag raises itself at `expiry`. It is for work on one thread, which no other watches.
  explicit StopFlag(Expiry& expiry) : expiry_(&expiry) {}
  // A flag with an `outer` one is also raised whenever that one is, and so with `other`.
  explicit StopFlag(const StopFlag* outer, const StopFlag* other = nullptr)
      : outer_(outer), other_(other) {}

  void request() noexcept { requested_.store(true, std::memory_order_relaxed); }
  bool requested() const noexcept {
    return requested_.load(std::memory_order_relaxed) ||
           (expiry_ != nullptr && expiry_->has_passed()) ||
           (outer_ != nullptr && outer_->requested()) || (other_ != nullptr && other_->requested());
  }
  void check() const {
    if (requested()) throw Stopped();
  }

 private:
  alignas(64) std::atomic<bool> requested_{false};
  Expiry* expiry_ = nullptr;
  const StopFlag* outer_ = nullptr;
  const StopFlag* other_ = nullptr;
};

}  // namespace parmce
