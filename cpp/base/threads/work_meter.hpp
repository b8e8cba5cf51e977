// Tells the CPU time of the process's arenas apart: what parallel loops took, and what one thread
// did between them. Waiting for tasks is neither. It is off unless a profile is being made.
#pragma once

#include <atomic>

namespace parmce {

class WorkMeter {
 public:
  enum class Kind { kWaiting, kSerial, kParallel };

  // While it lives, this thread's time is of its kind.
  class Scope {
   public:
    explicit Scope(Kind kind) : is_metered_(is_on.load(std::memory_order_relaxed)) {
      if (is_metered_) outer_ = switch_to(kind);
    }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() {
      if (is_metered_) switch_to(outer_);
    }

   private:
    bool is_metered_;
    Kind outer_ = Kind::kWaiting;
  };

  static inline std::atomic<bool> is_on = false;
  static double seconds(Kind kind);  // So far.

 private:
  static Kind switch_to(Kind kind);
};

double thread_cpu_seconds();

}  // namespace parmce
