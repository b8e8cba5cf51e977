#pragma once

#include <atomic>
#include <mutex>
#include <string_view>

#include "base/stopwatch.hpp"
#include "io/output/block_queue.hpp"

namespace parmce {

// Joins short blocks on their way out, so that many small batches need only one write, and
// notes where in the output each batch ends.
class BatchOutlet final : public BlockOutlet {
 public:
  BatchOutlet(BlockOutlet& next, std::size_t block_bytes, std::vector<std::uint64_t>& batch_ends)
      : next_(next), block_bytes_(block_bytes), batch_ends_(batch_ends) {}

  void push(Block& block) override {
    std::unique_lock lock(mutex_);
    if (2 * block.size < block_bytes_)
      return gather({block.bytes.data(), std::exchange(block.size, 0)});
    send_gathered();
    bytes_ += block.size;
    lock.unlock();  // The push may compress the block, which must not hold up other threads.
    next_.push(block);
  }

  // Ends the batch's output with `last_line`. Call it only while no other thread is pushing.
  void end_batch(std::string_view last_line) {
    gather(last_line);
    tick();
    batch_ends_.push_back(bytes_);
  }

  void tick() override {
    if (const double due = due_; due != kNever && clock_.seconds() > due) flush();
    next_.tick();
  }

  void flush() {
    const std::lock_guard lock(mutex_);
    send_gathered();
  }

 private:
  // Gathered bytes wait about this long for later batches to share their write.
  static constexpr double kGatherSeconds = 0.005;
  static constexpr double kNever = -1;

  void gather(std::string_view text) {
    if (text.empty()) return;
    if (gathered_.size == 0) due_ = clock_.seconds() + kGatherSeconds;
    const std::size_t needed = gathered_.size + text.size();
    if (gathered_.bytes.size() < needed) gathered_.bytes.resize(needed + needed / 2);
    std::ranges::copy(text, gathered_.bytes.data() + gathered_.size);
    gathered_.size = needed;
    bytes_ += text.size();
    if (gathered_.size >= block_bytes_) send_gathered();
  }

  void send_gathered() {
    if (gathered_.size != 0) next_.push(gathered_);
    due_ = kNever;
  }

  BlockOutlet& next_;
  std::size_t block_bytes_;
  std::vector<std::uint64_t>& batch_ends_;
  Stopwatch clock_;
  std::mutex mutex_;
  Block gathered_;
  std::uint64_t bytes_ = 0;
  std::atomic<double> due_ = kNever;  // When the gathered bytes must leave, by `clock_`.
};

}  // namespace parmce
