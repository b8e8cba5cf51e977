// Python runs a signal's handler only between its own steps. One that comes just before a call that
// blocks, such as a write to a full pipe, would wait as long as that call does. So alarms follow
// the signal and break the call off, until the handler has run and cancelled them.
#include <sys/time.h>

#include <cerrno>
#include <csignal>

#include "bindings/background.hpp"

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

}  // namespace

void bind_signals(py::module_ module) {
  module.def("follow_with_alarms", [](int number) { set_handler(number, pass_on_with_alarms); });
}

}  // namespace parmce
