#include "stream/output/change_lines.hpp"

#include "stream/output/change_writer.hpp"
#include "stream/output/count_writer.hpp"

namespace parmce {

ChangeLines::ChangeLines(Stream& stream, OutputFormat format,
                         std::optional<std::string> sort_folder,
                         std::optional<std::string> initial_cliques)
    : stream_(stream),
      tokens_(format),
      sort_folder_(std::move(sort_folder)),
      cliques_(std::move(initial_cliques)) {}

std::string ChangeLines::header() const {
  const OutputFormat format = tokens_.format();
  return cliques_ ? CountWriter::table(format).header() : ChangeWriter::header(format);
}

void ChangeLines::run(bool close, BlockOutlet& output, const StopFlag& stop) {
  if (std::exchange(is_unsettled_, true)) {
    keep_written(0);
    is_unsettled_ = true;
    cliques_ = cliques_before_run_;
  }
  cliques_before_run_ = cliques_;
  BatchOutlet outlet(output, stream_.query().tuning.block_bytes, batch_ends_);
  if (cliques_) {
    CountWriter writer(tokens_.format(), *cliques_, outlet);
    stream_.run(close, writer, stop);
  } else {
    if (std::exchange(renumberings_, stream_.renumberings()) != stream_.renumberings()) {
      tokens_ = Tokens(tokens_.format());
    }
    tokens_.extend(stream_.labels());
    ChangeWriter writer(stream_, tokens_, sort_folder_, outlet, stop);
    stream_.run(close, writer, stop);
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
