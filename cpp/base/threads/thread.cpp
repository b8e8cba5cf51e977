#include "base/threads/thread.hpp"

#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <exception>
#include <memory>
#include <system_error>
#include <thread>

#include "base/errors.hpp"
#include "base/machine.hpp"
#include "base/threads/stack.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace parmce {
namespace {

using Work = std::function<void()>;

// glibc allocates a thread's variables at their first use, and ends the process if it cannot. So
// use them while there is memory: those of exceptions are first needed when it has run out.
void allocate_thread_variables() {
  [[maybe_unused]] const volatile int ours = std::uncaught_exceptions() + int{stack_is_low()};
}

void* run_thread(void* work) noexcept {
  allocate_thread_variables();
  const std::unique_ptr<Work> owned(static_cast<Work*>(work));
  (*owned)();
  return nullptr;
}

// glibc reserves 64 MiB of address space for each new thread's heap, until none is left for the
// graph. Under a cap, have the threads share as many heaps as fit in a quarter of it.
void share_heaps([[maybe_unused]] std::uint64_t address_space) {
#ifdef __GLIBC__
  [[maybe_unused]] static const bool done = [&] {
    const std::uint64_t heaps = 1 + address_space / 4 / (64 << 20);
    const std::uint64_t by_default = 8 * std::uint64_t{std::thread::hardware_concurrency()};
    return heaps < by_default && std::getenv("MALLOC_ARENA_MAX") == nullptr &&
           mallopt(M_ARENA_MAX, static_cast<int>(heaps)) != 0;
  }();
#endif
}

// The new thread inherits the mask. Faults and a profiler's ticks belong to the thread they hit.
int create_without_signals(pthread_t& handle, Work* work) {
  sigset_t blocked;
  sigset_t before;
  sigfillset(&blocked);
  for (const int own : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS, SIGABRT, SIGPROF}) {
    sigdelset(&blocked, own);
  }
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackBytes);
  pthread_sigmask(SIG_BLOCK, &blocked, &before);
  const int failure = pthread_create(&handle, &attributes, run_thread, work);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  pthread_attr_destroy(&attributes);
  return failure;
}

}  // namespace

Thread::Thread(Work work) {
  if (const auto room = free_address_space()) {
    constexpr std::uint64_t kStartUpBytes = 2 << 20;  // For its variables, and TBB's.
    if (*room < kStackBytes + kStartUpBytes) throw std::bad_alloc();
    share_heaps(*room);
  }
  auto* const owned = new Work(std::move(work));  // By the thread, once it has started.
  pthread_t handle{};
  int failure = create_without_signals(handle, owned);
  // A thread that has ended counts against `ulimit -u` for a moment longer.
  for (int wait = 1; failure == EAGAIN && wait <= 32; wait *= 2) {
    std::this_thread::sleep_for(std::chrono::milliseconds(wait));
    failure = create_without_signals(handle, owned);
  }
  if (failure != 0) {
    delete owned;
    throw Error("cannot start a thread: " + std::generic_category().message(failure) +
                "; check the limits on processes and memory, such as `ulimit -u` and `-v`");
  }
  handle_ = handle;
}

Thread::~Thread() {
  if (handle_) pthread_join(*handle_, nullptr);
}

void Thread::detach() {
  if (handle_) pthread_detach(*handle_);
  handle_.reset();
}

}  // namespace parmce
