// The loops that the rest of the code runs on TBB's work-stealing scheduler. On a thread that works
// alone they are plain loops, and TBB is never called.
#pragma once

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/parallel_sort.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "base/threads/arena.hpp"
#include "base/threads/work_meter.hpp"

namespace parmce {

// Calls body(i) for each i below `count`, each as a task of its own that any thread may steal.
template <class Body>
void parallel_tasks(std::size_t count, const Body& body) {
  if (count == 1) return body(std::size_t{0});
  const WorkMeter::Scope waiting(WorkMeter::Kind::kWaiting);
  const auto task = [&](std::size_t i) {
    const WorkMeter::Scope working(WorkMeter::Kind::kParallel);
    body(i);
  };
  if (works_alone()) {
    for (std::size_t i = 0; i < count; ++i) task(i);
  } else {
    tbb::parallel_for(std::size_t{0}, count, task, tbb::simple_partitioner());
  }
}

// Calls body(begin, end) on consecutive blocks of `block` indices, the last perhaps shorter.
template <class Body>
void parallel_blocks(std::size_t count, std::size_t block, const Body& body) {
  parallel_tasks((count + block - 1) / block,
                 [&](std::size_t i) { body(i * block, std::min(count, (i + 1) * block)); });
}

template <class Range, class Less>
void parallel_sort(Range& items, const Less& less) {
  works_alone() ? std::sort(items.begin(), items.end(), less) : tbb::parallel_sort(items, less);
}

// Calls send(work(item)) for each item that `next` returns, until that returns std::nullopt. Only
// `work` runs in parallel, on at most `most_at_once` items, and `send` gets the results in order.
template <class Next, class Work, class Send>
void ordered_pipeline(std::size_t most_at_once, const Next& next, const Work& work,
                      const Send& send) {
  using Item = std::invoke_result_t<Next>::value_type;
  using Result = std::invoke_result_t<Work, Item>;
  if (works_alone()) {
    while (const std::optional<Item> item = next()) send(work(*item));
    return;
  }
  const auto source = [&](tbb::flow_control& flow) {
    const std::optional<Item> item = next();
    if (!item) flow.stop();
    return item.value_or(Item());
  };
  using tbb::filter_mode;
  tbb::parallel_pipeline(most_at_once,
                         tbb::make_filter<void, Item>(filter_mode::serial_in_order, source) &
                             tbb::make_filter<Item, Result>(filter_mode::parallel, work) &
                             tbb::make_filter<Result, void>(filter_mode::serial_in_order, send));
}

// While `body` waits for its own loops, its thread takes no task of an outer loop.
template <class Body>
void isolated(const Body& body) {
  works_alone() ? body() : tbb::this_task_arena::isolate(body);
}

// For a whole search inside a task of another. While it waits, its thread takes no outer task,
// which could need the same scratch space. Nor is it cancelled with the outer loop, which would
// make its own loops return half done.
template <class Body>
void undisturbed(const Body& body) {
  if (works_alone()) return body();
  isolated([&] {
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
