#include "base/arena.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/version.h>

#include <algorithm>
#include <memory>
#include <mutex>

namespace parmce {
namespace {

constexpr auto kParallelism = tbb::global_control::max_allowed_parallelism;

// An arena gets more threads than there are cores only if the process-wide limit is raised too.
// The lowest live limit wins, so keep a single one, and only ever raise it.
int allow_threads(int threads) {
  static std::mutex mutex;
  static auto* const limit = new std::unique_ptr<tbb::global_control>();  // Outlives exit().
  static int highest = default_threads();
  const std::lock_guard lock(mutex);
  if (threads > highest) {
    *limit = std::make_unique<tbb::global_control>(kParallelism, threads);
    highest = threads;
  }
  return std::min(threads, static_cast<int>(tbb::global_control::active_value(kParallelism)));
}

}  // namespace

int default_threads() { return tbb::info::default_concurrency(); }

int run_in_arena(int threads, const std::function<void()>& work) {
  const int allowed = allow_threads(threads);
  tbb::task_arena(allowed).execute(work);
  return allowed;
}

std::string tbb_version() { return TBB_runtime_version(); }

}  // namespace parmce
