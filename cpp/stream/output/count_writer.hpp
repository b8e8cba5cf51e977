#pragma once

#include <string>

#include "io/output/table.hpp"
#include "stream/output/batch_outlet.hpp"
#include "stream/output/batch_sink.hpp"
#include "stream/output/line_style.hpp"

namespace parmce {

// Writes a row of counts for each batch, in place of its cliques.
class CountWriter final : public BatchSink {
 public:
  static TableFormat table(const LineStyle& style);

  // The initial graph's number of cliques is in decimal, as it may not fit 64 bits.
  CountWriter(const LineStyle& style, std::string initial_cliques, const BatchCounts& so_far,
              BatchOutlet& outlet);

  bool takes_cliques() const override { return false; }
  void begin_batch(std::uint64_t number, double /*time*/,
                   std::span<const Edit> /*edits*/) override {
    batch_ = number;
  }
  void begin(Side /*side*/) override {}
  void take(const CliqueFamily& /*family*/) override {}
  void tick() override { outlet_.tick(); }
  bool end_batch(const BatchReport& report) override;

 private:
  const LineStyle& style_;
  TableFormat table_;
  std::string cliques_;
  std::string row_;
  BatchOutlet& outlet_;
  std::uint64_t batch_ = 0;
};

}  // namespace parmce
