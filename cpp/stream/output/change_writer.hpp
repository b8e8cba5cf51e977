#pragma once

#include <optional>
#include <string>

#include "io/output/writers.hpp"
#include "io/sort/sorter.hpp"
#include "stream/output/batch_outlet.hpp"
#include "stream/output/label_order.hpp"
#include "stream/stream.hpp"

namespace parmce {

// Writes each batch's gone cliques, its new cliques and an end mark. Make one inside the arena.
class ChangeWriter final : public BatchSink {
 public:
  static std::string header(OutputFormat format) {
    return format == OutputFormat::kCsv ? "batch,sign,clique,vertex\n" : "";
  }

  // With a `sort_folder`, a batch's gone cliques are sorted, and so are its new ones.
  ChangeWriter(const Stream& stream, const Tokens& tokens,
               const std::optional<std::string>& sort_folder, BatchOutlet& outlet,
               const StopFlag& stop);

  void begin_batch(std::uint64_t number) override { batch_ = std::to_string(number); }
  void begin(Side side) override;
  void take(const CliqueFamily& family) override;
  void tick() override { outlet_.tick(); }
  void finish() override;
  bool end_batch(const BatchReport& report) override;

 private:
  struct Thread {
    explicit Thread(const ArrivalNumbering& labels) : order(labels) {}
    LabelOrder order;
    std::vector<Vertex> members;
  };

  const ArrivalNumbering& labels_;
  OutputFormat format_;
  LineFrame frame_;
  LineFormat line_format_;
  BatchOutlet& outlet_;
  std::string batch_;
  LineWriter lines_;
  std::optional<Sorter<ByLabel>> sorter_;
  PerThread<Thread> threads_;
};

}  // namespace parmce
