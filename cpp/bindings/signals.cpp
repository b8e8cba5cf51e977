// Python runs a signal's handler only between its own steps. One that comes just before a call that
// blocks, such as a write to a full pipe, would wait as long as that call does. So alarms follow
// the signal and break the call off, until the handler has run and cancelled them.
#include <sys/time.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <exception>
#include <string_view>

#include "base/machine.hpp"
#include "bindings/work/background.hpp"

namespace parmce {
namespace {

// Without SA_RESTART, so that a blocked call returns.
void set_handler(int number, void (*handler)(int)) {
  struct sigaction action = {};
  action.sa_handler = handler;
  sigemptyset(&action.sa_mask);
  sigaction(number, &action, nullptr);
}

void pass_on_with_alarms(int number) {
  const int before = errno;
  set_handler(SIGALRM, [](int) {});
  const timeval interval{0, std::chrono::microseconds(kSignalInterval).count()};
  const itimerval alarms{interval, interval};
  setitimer(ITIMER_REAL, &alarms, nullptr);
  PyErr_SetInterruptEx(number);
  errno = before;
}

// Arrow throws from destructors when it cannot allocate, and that would abort the process.
void exit_if_memory_runs_out() {
  static const std::terminate_handler previous = std::set_terminate([] {
    if (!free_address_space()) previous();
    constexpr std::string_view kMessage =
        "parmce: out of memory, under the limit of `ulimit -v` or `-d`\n";
    [[maybe_unused]] const ssize_t written = write(2, kMessage.data(), kMessage.size());
    _exit(1);
  });
}

}  // namespace

void bind_signals(py::module_ module) {
  module.def("exit_if_memory_runs_out", exit_if_memory_runs_out);
  module.def("follow_with_alarms", [](int number) { set_handler(number, pass_on_with_alarms); });
}

}  // namespace parmce
