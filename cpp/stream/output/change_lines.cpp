#include "stream/output/change_lines.hpp"

#include "stream/output/change_writer.hpp"
#include "stream/output/count_writer.hpp"

namespace parmce {

ChangeLines::ChangeLines(Stream& stream, LineStyle style,
                         std::optional<std::string> initial_cliques)
    : stream_(stream),
      style_(std::move(style)),
      initial_cliques_(std::move(initial_cliques)),
      tokens_(style_.format) {}

std::string ChangeLines::header() const {
  return initial_cliques_ ? CountWriter::table(style_).header() : ChangeWriter::header(style_);
}

void ChangeLines::prepare(bool has_dates) {
  style_.has_dates = has_dates;
  if (initial_cliques_) return;
  if (std::exchange(renumberings_, stream_.renumberings()) != stream_.renumberings()) {
    tokens_ = Tokens(style_.format);
    order_ = {};
  }
  tokens_.extend(stream_.labels());
  order_.extend(stream_.labels());
}

void ChangeLines::run(BlockOutlet& output, const StopFlag& stop) {
  if (is_unsettled_) keep_written(0);
  is_unsettled_ = true;
  BatchOutlet outlet(output, stream_.query().tuning.block_bytes, batch_ends_);
  if (initial_cliques_) {
    CountWriter writer(style_, *initial_cliques_, stream_.totals().sum.counts, outlet);
    stream_.run(writer, stop);
  } else {
    ChangeWriter writer(stream_, style_, tokens_, order_, outlet, stop);
    stream_.run(writer, stop);
  }
  outlet.flush();
}

void ChangeLines::keep_written(std::uint64_t bytes) {
  const std::uint64_t written = std::ranges::upper_bound(batch_ends_, bytes) - batch_ends_.begin();
  batch_ends_.clear();
  is_unsettled_ = false;
  stream_.keep(stream_.totals().batches + written);
}

}  // namespace parmce
