#pragma once

#include <optional>
#include <string>

#include "io/output/writers.hpp"
#include "io/sort/sorter.hpp"
#include "stream/output/batch_outlet.hpp"
#include "stream/output/line_style.hpp"
#include "stream/stream.hpp"

namespace parmce {

// Writes each batch's gone cliques, its new cliques and an end mark. Make one inside the arena.
class ChangeWriter final : public BatchSink {
 public:
  static std::string header(const LineStyle& style);

  ChangeWriter(const Stream& stream, const LineStyle& style, const Tokens& tokens,
               const LabelKeys& order, BatchOutlet& outlet, const StopFlag& stop);

  std::span<const std::uint64_t> order_keys() const override { return order_.keys(); }
  void begin_batch(std::uint64_t number, double time, std::span<const Edit> edits) override;
  void begin(Side side) override;
  void take(const CliqueFamily& family) override {
    sorter_ ? sorter_->take(family) : lines_.take(family);
  }
  void tick() override { outlet_.tick(); }
  void finish() override;
  bool end_batch(const BatchReport& report) override;

 private:
  void prefetch_labels(std::span<const Edit> edits) const;

  const LineStyle& style_;
  const LabelKeys& order_;
  bool is_cut_by_time_;
  LineFrame frame_;
  LineFormat line_format_;
  BatchOutlet& outlet_;
  std::string batch_;
  std::string time_;
  std::string end_mark_;
  LineWriter lines_;
  std::optional<Sorter<ByLabel>> sorter_;
};

}  // namespace parmce
