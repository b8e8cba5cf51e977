#pragma once

#include <cstdint>

namespace parmce {

// The tightest limits of this process's cgroup and of those above it, in v1 or v2. Slurm, systemd
// and Kubernetes all set theirs on a level other than the root.
struct CgroupLimits {
  static constexpr std::uint64_t kNone = ~std::uint64_t{0};
  std::uint64_t memory_bytes = kNone;
  std::uint64_t cpus = kNone;  // The quota of CPU time, rounded up.
};

CgroupLimits cgroup_limits();

}  // namespace parmce
