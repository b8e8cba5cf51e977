#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "base/threads/arena.hpp"

namespace parmce {

// One T for each thread of the current arena, made at first use. A thread that waits for nested
// work may run another task, so nothing may rely on its T staying unchanged across such a wait.
template <class T>
class PerThread {
 public:
  template <class... Arguments>
  T& local(Arguments&&... arguments) {
    return of(thread_index(), std::forward<Arguments>(arguments)...);
  }

  // The same for a thread that knows its index, which saves a call into TBB.
  template <class... Arguments>
  T& of(std::size_t thread, Arguments&&... arguments) {
    auto& slot = slots_[thread];
    if (!slot) slot = std::make_unique<Padded>(std::forward<Arguments>(arguments)...);
    return slot->value;
  }

  // Only while no thread is at work.
  template <class Visit>
  void for_each(const Visit& visit) {
    for (auto& slot : slots_) {
      if (slot) visit(slot->value);
    }
  }

 private:
  struct alignas(128) Padded {  // CPUs fetch cache lines in pairs.
    template <class... Arguments>
    explicit Padded(Arguments&&... arguments) : value(std::forward<Arguments>(arguments)...) {}
    T value;
  };
  std::vector<std::unique_ptr<Padded>> slots_ =
      std::vector<std::unique_ptr<Padded>>(thread_count());
};

}  // namespace parmce
