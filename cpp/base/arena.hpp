#pragma once

#include <functional>
#include <string>

namespace parmce {

// The CPUs that this process may use.
int default_threads();

// Runs `work` on the calling thread, in a TBB arena of its own with `threads` threads. Calls from
// several threads do not disturb each other. Returns the number of threads that TBB allowed.
int run_in_arena(int threads, const std::function<void()>& work);

std::string tbb_version();

}  // namespace parmce
