#include "base/threads/stack.hpp"

#include <pthread.h>
#include <sys/mman.h>
#include <ucontext.h>

#include <cstdint>
#include <exception>
#include <memory>
#include <new>
#include <utility>

namespace parmce {
namespace {

// For all that runs between two checks: bounded recursion, a sink, TBB, a signal, an exception.
constexpr std::size_t kMarginBytes = 256 << 10;
constexpr std::size_t kGuardBytes = 64 << 10;  // Whole pages on any system.

struct Stack {
  std::uintptr_t lowest = 0;
  std::size_t bytes = 0;  // 0 if the system does not tell, and then the stack counts as low.
  bool is_new = false;
};

struct Call {
  const std::function<void()>& work;
  std::exception_ptr failure;
};

thread_local bool stack_is_known = false;
thread_local Stack current_stack;
thread_local Call* next_call = nullptr;  // makecontext passes only ints.

Stack stack_of_this_thread() noexcept {
  void* lowest = nullptr;
  std::size_t bytes = 0;
#ifdef __APPLE__
  bytes = pthread_get_stacksize_np(pthread_self());
  lowest = static_cast<char*>(pthread_get_stackaddr_np(pthread_self())) - bytes;
#else
  if (pthread_attr_t attributes; pthread_getattr_np(pthread_self(), &attributes) == 0) {
    pthread_attr_getstack(&attributes, &lowest, &bytes);
    pthread_attr_destroy(&attributes);
  }
#endif
  return {reinterpret_cast<std::uintptr_t>(lowest), bytes};
}

const Stack& known_stack() noexcept {
  if (!std::exchange(stack_is_known, true)) current_stack = stack_of_this_thread();
  return current_stack;
}

// An exception cannot unwind from one stack into another.
void make_next_call() noexcept {
  Call& call = *std::exchange(next_call, nullptr);
  try {
    call.work();
  } catch (...) {
    call.failure = std::current_exception();
  }
}

struct Unmap {
  void operator()(void* memory) const { munmap(memory, kStackBytes); }
};

}  // namespace

bool stack_is_low() noexcept {
  const Stack& stack = known_stack();
  const auto room = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - stack.lowest;
  return room < kMarginBytes || room > stack.bytes;  // Beyond it lies someone's coroutine.
}

bool is_on_new_stack() noexcept { return known_stack().is_new; }

void on_new_stack(const std::function<void()>& work) {
  void* const memory =
      mmap(nullptr, kStackBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  const std::unique_ptr<void, Unmap> owner(memory);
  mprotect(memory, kGuardBytes, PROT_NONE);

  Call call{work, nullptr};
  const Stack outer = known_stack();
  ucontext_t caller{};
  ucontext_t callee{};
  getcontext(&callee);
  callee.uc_stack.ss_sp = static_cast<char*>(memory) + kGuardBytes;
  callee.uc_stack.ss_size = kStackBytes - kGuardBytes;
  callee.uc_link = &caller;
  makecontext(&callee, make_next_call, 0);
  current_stack = {reinterpret_cast<std::uintptr_t>(callee.uc_stack.ss_sp), callee.uc_stack.ss_size,
                   true};
  next_call = &call;
  swapcontext(&caller, &callee);
  current_stack = outer;
  if (call.failure) std::rethrow_exception(call.failure);
}

}  // namespace parmce
