#pragma once

#include <atomic>
#include <exception>

#include "base/sink.hpp"

namespace parmce {

// Ends a search that has found one clique more than was asked for.
struct LimitExceeded : std::exception {};

// Passes on the first `limit` cliques.
class LimitSink final : public CliqueSink {
 public:
  LimitSink(CliqueSink& next, std::uint64_t limit) : next_(next), limit_(limit) {}

  void take(const CliqueFamily& family) override {
    const std::uint64_t count = family.choices.size();
    const std::uint64_t left = limit_ - std::min(limit_, seen_.fetch_add(count));
    if (left != 0) {
      next_.take({family.shared, family.optional, family.choices.first(std::min(count, left))});
    }
    if (count > left) throw LimitExceeded();
  }
  void tick() override { next_.tick(); }
  void finish() override { next_.finish(); }

 private:
  CliqueSink& next_;
  std::uint64_t limit_;
  std::atomic<std::uint64_t> seen_ = 0;
};

}  // namespace parmce
