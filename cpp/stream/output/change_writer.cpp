#include "stream/output/change_writer.hpp"

namespace parmce {
namespace {

// CSV numbers its cliques, and continues from those of the batches already kept.
LineFrame frame_for(OutputFormat format, const BatchCounts& so_far) {
  return {"", format == OutputFormat::kJsonl ? "]}\n" : "\n",
          so_far.new_cliques + so_far.gone_cliques + 1};
}

}  // namespace

ChangeWriter::ChangeWriter(const Stream& stream, const Tokens& tokens,
                           const std::optional<std::string>& sort_folder, BatchOutlet& outlet,
                           const StopFlag& stop)
    : labels_(stream.labels()),
      format_(tokens.format()),
      frame_(frame_for(format_, stream.totals().sum.counts)),
      line_format_(tokens, frame_),
      outlet_(outlet),
      lines_(line_format_, outlet, stream.query().tuning.block_bytes) {
  if (!sort_folder) return;
  constexpr std::uint64_t kAll = ~std::uint64_t{0};
  const Tuning& tuning = stream.query().tuning;
  sorter_.emplace(
      ByLabel{&labels_}, &line_format_, outlet,
      SortSettings{labels_.size(), kAll, tuning.block_bytes, tuning.sort_bytes, *sort_folder},
      stop);
}

void ChangeWriter::begin(Side side) {
  const char sign = side == Side::kBefore ? '-' : '+';
  if (format_ == OutputFormat::kText) {
    frame_.prefix = {sign, ' '};
  } else if (format_ == OutputFormat::kJsonl) {
    frame_.prefix = R"({"batch":)" + batch_ + R"(,"sign":")" + sign + R"(","clique":[)";
  } else {
    frame_.prefix = batch_ + ',' + sign + ',';
  }
  line_format_.set_frame(frame_);
}

void ChangeWriter::take(const CliqueFamily& family) {
  if (sorter_) return sorter_->take(family);
  auto& [order, members] = threads_.local(labels_);
  order.load(family);
  for (const Word choice : family.choices) {
    members.clear();
    order.append_members(choice, members);
    lines_.write(members);
  }
}

void ChangeWriter::finish() {
  if (sorter_) frame_.first_number += sorter_->write();
  lines_.finish();
}

bool ChangeWriter::end_batch(const BatchReport& /*report*/) {
  if (format_ == OutputFormat::kText) {
    outlet_.end_batch("# batch " + batch_ + '\n');
  } else if (format_ == OutputFormat::kJsonl) {
    outlet_.end_batch(R"({"batch":)" + batch_ + ",\"end\":true}\n");
  } else {
    outlet_.end_batch("");
  }
  return true;
}

}  // namespace parmce
