// Scores in the output. Whatever finds or sorts the cliques writes them as vertex numbers, and a
// stage on the way out scores those.
#pragma once

#include <atomic>

#include "base/big_count.hpp"
#include "base/threads/per_thread.hpp"
#include "graph/scoring.hpp"
#include "io/output/line_format.hpp"

namespace parmce {

// A score of 1 stands for numerator / divisor * 10^exponent.
struct ScoreUnit {
  BigCount numerator = 1;
  double divisor = 1;
  int exponent = 0;

  // A decimal number, which is exact unless there is a divisor.
  void append(Weight score, std::string& text) const;
};

struct Scores {
  Scoring scoring;
  ScoreUnit unit;
};

class ScoringOutlet final : public BlockOutlet {
 public:
  // With `tokens` it sends lines, whose `frame` numbers them. Otherwise it fills `Block::scores`.
  ScoringOutlet(const Scores& scores, const Tokens* tokens, const LineFrame& frame,
                BlockOutlet& next, std::size_t block_bytes)
      : scores_(scores), tokens_(tokens), frame_(frame), next_(next), block_bytes_(block_bytes) {}

  void push(Block& block) override;

 private:
  void write_lines(const Block& block);

  const Scores& scores_;
  const Tokens* tokens_;
  LineFrame frame_;
  BlockOutlet& next_;
  std::size_t block_bytes_;
  PerThread<Scorer> scorers_;
  std::atomic<std::uint64_t> numbered_ = 0;
};

}  // namespace parmce
