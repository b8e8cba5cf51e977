#pragma once

#include <atomic>
#include <exception>
#include <mutex>

#include "base/sink.hpp"
#include "base/threads/arena.hpp"

namespace parmce {

// Ends a search that has found one clique more than was asked for.
struct LimitExceeded : std::exception {};

// Passes on the first `limit` cliques. Threads take shares of the limit ahead, so that they seldom
// touch the same counter. Near the end, one that runs short takes back what the others have left.
class LimitSink final : public CliqueSink {
 public:
  LimitSink(CliqueSink& next, std::uint64_t limit) : next_(next), unshared_(limit) {}

  void take(const CliqueFamily& family) override {
    const std::uint64_t count = family.choices.size();
    const std::uint64_t allowed = allow(count);
    if (allowed != 0) next_.take({family.shared, family.optional, family.choices.first(allowed)});
    if (allowed != count) throw LimitExceeded();
  }
  void tick() override { next_.tick(); }
  void finish() override { next_.finish(); }

 private:
  struct alignas(128) Share {
    std::atomic<std::uint64_t> left = 0;
  };

  std::uint64_t allow(std::uint64_t count) {
    std::atomic<std::uint64_t>& own = shares_[thread_index()].left;
    for (std::uint64_t left = own.load(std::memory_order_relaxed); left >= count;) {
      if (own.compare_exchange_weak(left, left - count)) return count;
    }
    const std::lock_guard lock(mutex_);
    unshared_ += own.exchange(0);
    if (unshared_ < count) {
      for (Share& share : shares_) unshared_ += share.left.exchange(0);
    }
    count = std::min(count, unshared_);
    const std::uint64_t share = (unshared_ - count) / (2 * shares_.size());
    unshared_ -= count + share;
    own = share;
    return count;
  }

  CliqueSink& next_;
  std::vector<Share> shares_ = std::vector<Share>(thread_count());
  std::mutex mutex_;
  std::uint64_t unshared_;
};

}  // namespace parmce
