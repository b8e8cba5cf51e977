#pragma once

#include <string>

#include "io/output/table.hpp"
#include "stream/output/batch_outlet.hpp"
#include "stream/output/batch_sink.hpp"

namespace parmce {

// Writes a row of counts for each batch, in place of its cliques.
class CountWriter final : public BatchSink {
 public:
  static TableFormat table(OutputFormat format);

  // Keeps `cliques`, the graph's number of cliques, up to date. It is in decimal, as it may not fit
  // 64 bits.
  CountWriter(OutputFormat format, std::string& cliques, BatchOutlet& outlet)
      : table_(table(format)), cliques_(cliques), outlet_(outlet) {}

  bool takes_cliques() const override { return false; }
  void begin_batch(std::uint64_t number) override { batch_ = number; }
  void begin(Side /*side*/) override {}
  void take(const CliqueFamily& /*family*/) override {}
  void tick() override { outlet_.tick(); }
  bool end_batch(const BatchReport& report) override;

 private:
  TableFormat table_;
  std::string& cliques_;
  BatchOutlet& outlet_;
  std::uint64_t batch_ = 0;
};

}  // namespace parmce
