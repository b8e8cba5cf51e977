#include "base/cgroup.hpp"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <ctime>
#include <fstream>
#include <string>

namespace parmce {
namespace {

void tighten(const std::string& folder, CgroupLimits& limits) {
  for (const char* name : {"/memory.max", "/memory.limit_in_bytes"}) {
    if (std::uint64_t bytes = 0; std::ifstream(folder + name) >> bytes) {
      limits.memory_bytes = std::min(limits.memory_bytes, bytes);
    }
  }
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (!(std::ifstream(folder + "/cpu.max") >> quota >> period)) {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  if (quota > 0 && period > 0) {
    limits.cpus = std::min<std::uint64_t>(limits.cpus, (quota + period - 1) / period);
  }
}

void tighten_up_to_root(const std::string& mount, std::string path, CgroupLimits& limits) {
  if (path == "/" || path.find("/..") != std::string::npos) path.clear();
  // A container may be told its path on the host, and yet have only the end of that mounted.
  while (!path.empty() && access((mount + path).c_str(), F_OK) != 0) {
    path.erase(0, path.find('/', 1));
  }
  for (; path.starts_with('/'); path.erase(path.rfind('/'))) tighten(mount + path, limits);
  tighten(mount, limits);
}

CgroupLimits read_limits() {
  const std::string root = "/sys/fs/cgroup";
  CgroupLimits limits;
  std::ifstream groups("/proc/self/cgroup");
  // Each line is number:controllers:path, and that of v2 names no controllers.
  for (std::string number, controllers, path; std::getline(groups, number, ':') &&
                                              std::getline(groups, controllers, ':') &&
                                              std::getline(groups, path);) {
    if (controllers.empty()) tighten_up_to_root(root, path, limits);
    controllers.insert(0, 1, ',').push_back(',');
    if (controllers.find(",memory,") != std::string::npos) {
      tighten_up_to_root(root + "/memory", path, limits);
    }
    if (controllers.find(",cpu,") != std::string::npos) {
      tighten_up_to_root(root + "/cpu", path, limits);
    }
  }
  return limits;
}

}  // namespace

// Reading them takes longer than searching a small graph, so each process does it once a second.
// There is no lock, which a fork could leave held.
CgroupLimits cgroup_limits() {
  static std::atomic<std::uint64_t> stamp, memory_bytes, cpus;
  const std::uint64_t now =
      static_cast<std::uint64_t>(getpid()) << 32 | static_cast<std::uint32_t>(std::time(nullptr));
  if (stamp == now) return {memory_bytes, cpus};
  const CgroupLimits limits = read_limits();
  memory_bytes = limits.memory_bytes;
  cpus = limits.cpus;
  stamp = now;
  return limits;
}

}  // namespace parmce
