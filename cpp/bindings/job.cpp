#include "bindings/job.hpp"

#include "base/arena.hpp"

namespace parmce {

Job::Job(int threads, StopFlag& stop, std::function<void()> work) : stop_(stop) {
  std::packaged_task<int()> task(
      [threads, work = std::move(work)] { return run_in_arena(threads, work); });
  outcome_ = task.get_future();
  thread_ = std::thread(std::move(task));
}

Job::~Job() {
  if (outcome_.valid()) stop_.request();
  thread_.join();
}

int Job::wait(const std::function<void()>& tick) {
  while (true) {
    {
      const py::gil_scoped_release released;
      if (outcome_.wait_for(kSignalInterval) == std::future_status::ready) break;
    }
    check_signals();
    if (tick) tick();
  }
  return outcome_.get();
}

}  // namespace parmce
