#include "base/machine.hpp"

#include <fcntl.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <charconv>

#include "base/cgroup.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace parmce {
namespace {

std::optional<std::uint64_t> soft_limit(int resource) {
  rlimit cap{};
  if (getrlimit(resource, &cap) != 0 || cap.rlim_cur == RLIM_INFINITY) return std::nullopt;
  return cap.rlim_cur;
}

struct Mapped {
  std::uint64_t all = 0;
  std::uint64_t data = 0;
};

// Allocates nothing, since it is asked when memory is short. Zeros where there is no /proc.
Mapped mapped_bytes() {
  const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  if (file < 0) return {};
  std::array<char, 256> text{};
  const char* const end = text.data() + std::max<ssize_t>(read(file, text.data(), text.size()), 0);
  close(file);
  std::array<std::uint64_t, 6> pages{};
  const char* next = text.data();
  for (std::uint64_t& field : pages) {
    if (next < end) next = std::from_chars(next, end, field).ptr + 1;
  }
  const std::uint64_t page = sysconf(_SC_PAGESIZE);
  return {pages.front() * page, pages.back() * page};
}

}  // namespace

CpuSet CpuSet::of_this_thread() noexcept {
  CpuSet set;
#ifdef __linux__
  sched_getaffinity(0, sizeof set.words_, reinterpret_cast<cpu_set_t*>(set.words_.data()));
#endif
  return set;
}

void CpuSet::confine_this_thread() const noexcept {
#ifdef __linux__
  sched_setaffinity(0, sizeof words_, reinterpret_cast<const cpu_set_t*>(words_.data()));
#endif
}

int CpuSet::size() const noexcept {
  int cpus = 0;
  for (const std::uint64_t word : words_) cpus += std::popcount(word);
  return cpus;
}

int usable_cpus() {
  const int allowed = CpuSet::of_this_thread().size();
  const std::uint64_t cpus = allowed != 0 ? allowed : std::max(sysconf(_SC_NPROCESSORS_ONLN), 1L);
  return static_cast<int>(std::min(cpus, cgroup_limits().cpus));
}

std::uint64_t memory_limit() {
  std::uint64_t limit = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  for (const int resource : {RLIMIT_AS, RLIMIT_DATA}) {
    limit = std::min(limit, soft_limit(resource).value_or(limit));
  }
  return std::min(limit, cgroup_limits().memory_bytes);
}

std::optional<std::uint64_t> free_address_space() {
  const auto all = soft_limit(RLIMIT_AS);
  const auto data = soft_limit(RLIMIT_DATA);
  if (!all && !data) return std::nullopt;
  const Mapped mapped = mapped_bytes();
  const auto left = [](std::optional<std::uint64_t> cap, std::uint64_t used) {
    return cap ? *cap - std::min(*cap, used) : ~std::uint64_t{0};
  };
  return std::min(left(all, mapped.all), left(data, mapped.data));
}

void release_free_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace parmce
