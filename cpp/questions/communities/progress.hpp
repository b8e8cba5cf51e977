#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>

namespace parmce {

enum class Stage { kKeeping, kMeasuring, kJoining };

// How far the search for communities has come. Any thread may read it.
struct CommunityProgress {
  std::atomic<Stage> stage = Stage::kKeeping;
  std::atomic<std::uint64_t> bytes = 0;  // The memory that the cliques so far need.
  std::atomic<std::size_t> round = 0;    // The round of joining.
  std::atomic<std::size_t> tasks = 1;    // In that round.
  std::atomic<std::size_t> tasks_done = 0;

  void begin_round(std::size_t task_count) {
    tasks_done = 0;
    tasks = std::max<std::size_t>(task_count, 1);
    ++round;
    stage = Stage::kJoining;
  }
};

}  // namespace parmce
