#include "base/threads/work_meter.hpp"

#include <array>
#include <cstdint>
#include <ctime>
#include <utility>

namespace parmce {
namespace {

constexpr double kNanosecond = 1e-9;

std::array<std::atomic<std::int64_t>, 3> nanoseconds_by_kind;
thread_local WorkMeter::Kind current_kind = WorkMeter::Kind::kWaiting;
thread_local double current_since = 0;

}  // namespace

double thread_cpu_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + kNanosecond * static_cast<double>(now.tv_nsec);
}

double WorkMeter::seconds(Kind kind) {
  return kNanosecond * static_cast<double>(nanoseconds_by_kind[static_cast<int>(kind)]);
}

WorkMeter::Kind WorkMeter::switch_to(Kind kind) {
  const double now = thread_cpu_seconds();
  const double spent = now - std::exchange(current_since, now);
  nanoseconds_by_kind[static_cast<int>(current_kind)] += std::int64_t(spent / kNanosecond);
  return std::exchange(current_kind, kind);
}

}  // namespace parmce
