#pragma once

#include "base/sink.hpp"
#include "base/threads/per_thread.hpp"
#include "questions/count/tally.hpp"

namespace parmce {

// Counts cliques by size, and passes them on to `next` if that is not null.
class SizeCounter final : public CliqueSink {
 public:
  explicit SizeCounter(CliqueSink* next) : next_(next) {}

  void take(const CliqueFamily& family) override {
    std::vector<std::uint64_t>& counts = tables_.local();
    counts.resize(std::max(counts.size(), family.shared.size() + family.optional.size() + 1));
    for (const Word choice : family.choices) {
      ++counts[family.shared.size() + portable_popcount(choice)];
    }
    if (next_ != nullptr) next_->take(family);
  }

  SizeTally sum() {
    SizeTally tally;
    tables_.for_each([&](const auto& counts) { tally.add({0, {counts.begin(), counts.end()}}); });
    return tally;
  }

 private:
  CliqueSink* next_;
  PerThread<std::vector<std::uint64_t>> tables_;
};

}  // namespace parmce
