#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>
#include <string_view>

#include "base/memory/buffer.hpp"
#include "base/threads/stop.hpp"
#include "graph/vertex_weights.hpp"

namespace parmce {

// Whole cliques, as lines of text or as vertex numbers.
struct Block {
  Buffer<char> bytes;  // Only the first `size` count; the rest is room.
  std::size_t size = 0;
  std::vector<std::int64_t> ends;   // For vertex numbers: how many precede the end of each clique.
  std::size_t text_size = 0;        // If it is compressed: the bytes that it stands for.
  std::vector<Weight> scores = {};  // For vertex numbers, if the listing has scores.

  std::span<const Vertex> clique(std::size_t i) const {
    const auto* const members = reinterpret_cast<const Vertex*>(bytes.data());
    return {members + (i == 0 ? 0 : ends[i - 1]), members + ends[i]};
  }

  static Block of(std::string_view text) {
    return {{text.begin(), text.end()}, text.size(), {}, 0};
  }
};

// Where writers put their blocks. Threads call it at the same time.
class BlockOutlet {
 public:
  virtual ~BlockOutlet() = default;
  virtual void push(Block& block) = 0;  // Leaves `block` empty.
  virtual void tick() {}                // For one that holds blocks back: time has passed.
};

// Carries blocks from the workers to the one thread that writes or yields them. It holds only a
// few, so a slow reader holds the workers back and memory does not grow with the output.
class BlockQueue final : public BlockOutlet {
 public:
  // Waits for room. Gives `block` the room of a recycled one, if there is any.
  void push(Block& block) override {
    std::unique_lock lock(mutex_);
    has_room_.wait(lock, [&] { return abandoned_ || full_.size() < kCapacity; });
    if (abandoned_) throw Stopped();
    full_.push_back(std::exchange(block, {}));
    if (!spare_.empty()) {
      block = std::move(spare_.back());
      spare_.pop_back();
    }
    if (is_dozing_ && full_.size() < kCapacity / 2) return;
    lock.unlock();
    has_block_.notify_one();
  }

  // Nothing if the time runs out, or if the queue is drained.
  std::optional<Block> pop(std::chrono::milliseconds patience) {
    std::unique_lock lock(mutex_);
    const auto is_ready = [&] { return closed_ || !full_.empty(); };
    // While blocks flow, being woken for each would cost the workers a twentieth of their time.
    if (std::exchange(is_flowing_, false)) {
      is_dozing_ = true;
      has_block_.wait_for(lock, kDoze, is_ready);
      is_dozing_ = false;
    }
    has_block_.wait_for(lock, patience, is_ready);
    if (full_.empty()) return std::nullopt;
    is_flowing_ = true;
    Block block = std::move(full_.front());
    full_.pop_front();
    lock.unlock();
    has_room_.notify_one();
    return block;
  }

  void recycle(Block block) {
    block.size = block.text_size = 0;
    block.ends.clear();
    const std::lock_guard lock(mutex_);
    if (spare_.size() < 2 * kCapacity) spare_.push_back(std::move(block));
  }

  // No more will be pushed. Any number of `last` blocks may come first, without a wait for room.
  void close(std::vector<Block> last = {}) {
    const std::lock_guard lock(mutex_);
    for (Block& block : last) full_.push_back(std::move(block));
    closed_ = true;
    has_block_.notify_all();
  }

  // No more will be popped.
  void abandon() {
    const std::lock_guard lock(mutex_);
    abandoned_ = true;
    has_room_.notify_all();
  }

  bool has_room() {
    const std::lock_guard lock(mutex_);
    return full_.size() < kCapacity;
  }

  bool drained() {
    const std::lock_guard lock(mutex_);
    return closed_ && full_.empty();
  }

 private:
  static constexpr std::size_t kCapacity = 16;
  static constexpr std::chrono::microseconds kDoze{500};

  std::mutex mutex_;
  std::condition_variable has_room_;
  std::condition_variable has_block_;
  std::deque<Block> full_;
  std::vector<Block> spare_;
  bool is_flowing_ = false;  // The last `pop` had a block.
  bool is_dozing_ = false;
  bool closed_ = false;
  bool abandoned_ = false;
};

}  // namespace parmce
