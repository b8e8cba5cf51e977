#pragma once

#include <atomic>
#include <cstdint>

namespace parmce {

enum class Stage { kKeeping, kMeasuring, kJoining };

// How far the search for communities has come. Any thread may ask.
struct CommunityProgress {
  std::atomic<Stage> stage = Stage::kKeeping;
  std::atomic<std::uint64_t> cliques = 0;  // Found so far, or while joining, still to be settled.
};

}  // namespace parmce
