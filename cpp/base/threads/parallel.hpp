// The loops that the rest of the code runs on TBB's work-stealing scheduler.
#pragma once

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "base/threads/work_meter.hpp"

namespace parmce {

inline std::size_t thread_count() { return tbb::this_task_arena::max_concurrency(); }
inline std::size_t thread_index() { return tbb::this_task_arena::current_thread_index(); }

// Calls body(i) for each i below `count`, each as a task of its own that any thread may steal.
template <class Body>
void parallel_tasks(std::size_t count, const Body& body) {
  if (count == 1) return body(std::size_t{0});
  const WorkMeter::Scope waiting(WorkMeter::Kind::kWaiting);
  const auto task = [&](std::size_t i) {
    const WorkMeter::Scope working(WorkMeter::Kind::kParallel);
    body(i);
  };
  tbb::parallel_for(std::size_t{0}, count, task, tbb::simple_partitioner());
}

// Calls body(begin, end) on consecutive blocks of `block` indices, the last perhaps shorter.
template <class Body>
void parallel_blocks(std::size_t count, std::size_t block, const Body& body) {
  parallel_tasks((count + block - 1) / block,
                 [&](std::size_t i) { body(i * block, std::min(count, (i + 1) * block)); });
}

// For a whole search inside a task of another. While it waits, its thread takes no outer task,
// which could need the same scratch space. Nor is it cancelled with the outer loop, which would
// make its own loops return half done.
template <class Body>
void undisturbed(const Body& body) {
  tbb::this_task_arena::isolate([&] {
    tbb::task_group_context own(tbb::task_group_context::isolated);
    tbb::parallel_for(0, 1, [&](int /*only*/) { body(); }, own);
  });
}

// Replaces each value by the sum of those before it, and returns the sum of all.
template <class T>
T exclusive_sums(std::span<T> values) {
  constexpr std::size_t kBlock = 1 << 16;
  std::vector<T> before(values.size() / kBlock + 2);
  parallel_blocks(values.size(), kBlock, [&](std::size_t begin, std::size_t end) {
    before[begin / kBlock + 1] = std::reduce(values.begin() + begin, values.begin() + end);
  });
  std::partial_sum(before.begin(), before.end(), before.begin());
  parallel_blocks(values.size(), kBlock, [&](std::size_t begin, std::size_t end) {
    T sum = before[begin / kBlock];
    for (std::size_t i = begin; i < end; ++i) sum += std::exchange(values[i], sum);
  });
  return before.back();
}

}  // namespace parmce
