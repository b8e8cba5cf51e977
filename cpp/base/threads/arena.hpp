#pragma once

#include <oneapi/tbb/task_arena.h>

#include <functional>
#include <memory>
#include <string>

namespace parmce {

// Runs `work` on the calling thread, in a TBB arena of its own with `threads` threads, or with as
// many as the system has room for. Returns their number. Calls from several threads do not disturb
// each other. With one thread there is no arena, and the call costs next to nothing.
int run_in_arena(int threads, const std::function<void()>& work);

// An arena that keeps its workers from one piece of work to the next, since gathering them anew
// takes longer than a short batch does. Any thread may bring the work, but one at a time.
class Crew {
 public:
  explicit Crew(int threads);
  ~Crew();

  int run(const std::function<void()>& work);  // As `run_in_arena`. The first call gathers them.

 private:
  struct Workers;

  int threads_;
  std::unique_ptr<Workers> workers_;
};

// What `run_in_arena` would return now.
int available_threads(int wanted);

std::string tbb_version();

// True inside `run_in_arena` with one thread.
bool works_alone() noexcept;

// Of the current arena.
inline std::size_t thread_count() {
  return works_alone() ? 1 : tbb::this_task_arena::max_concurrency();
}
inline std::size_t thread_index() {
  return works_alone() ? 0 : tbb::this_task_arena::current_thread_index();
}

}  // namespace parmce
