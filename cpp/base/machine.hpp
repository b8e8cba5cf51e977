// What this process may use of the machine, under its affinity, its ulimits and its cgroups.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

namespace parmce {

// The CPUs that a thread may run on. Only Linux has such a thing; elsewhere all sets are equal.
class CpuSet {
 public:
  static CpuSet of_this_thread() noexcept;
  void confine_this_thread() const noexcept;
  int size() const noexcept;  // 0 if it is not known.
  bool operator==(const CpuSet&) const = default;

 private:
  std::array<std::uint64_t, 8192 / 64> words_{};  // Linux supports no more.
};

// The CPUs that the calling thread may use now, or fewer if a cgroup's quota is worth fewer.
int usable_cpus();

// The machine's memory, or less if the process, its cgroup or one above that is capped.
std::uint64_t memory_limit();

// Hands the heap's free pages back to the system, where the C library can.
void release_free_memory();

// The bytes that can still be mapped under `ulimit -v` and `-d`. Nothing if neither is set.
std::optional<std::uint64_t> free_address_space();

}  // namespace parmce
