#pragma once

#include <functional>
#include <string>

namespace parmce {

// Runs `work` on the calling thread, in a TBB arena of its own with `threads` threads, or with as
// many as the system has room for. Returns their number. Calls from several threads do not disturb
// each other.
int run_in_arena(int threads, const std::function<void()>& work);

// What `run_in_arena` would return now.
int available_threads(int wanted);

std::string tbb_version();

}  // namespace parmce
