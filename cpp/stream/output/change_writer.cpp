#include "stream/output/change_writer.hpp"

namespace parmce {
namespace {

// CSV numbers its cliques, and continues from those of the batches already kept.
LineFrame frame_for(OutputFormat format, const BatchCounts& so_far) {
  return {"", format == OutputFormat::kJsonl ? "]}\n" : "\n",
          so_far.new_cliques + so_far.gone_cliques + 1};
}

}  // namespace

std::string ChangeWriter::header(const LineStyle& style) {
  if (style.format != OutputFormat::kCsv) return "";
  return style.is_timed ? "batch,sign,clique,vertex,time\n" : "batch,sign,clique,vertex\n";
}

ChangeWriter::ChangeWriter(const Stream& stream, const LineStyle& style, const Tokens& tokens,
                           const LabelKeys& order, BatchOutlet& outlet, const StopFlag& stop)
    : style_(style),
      order_(order),
      is_cut_by_time_(stream.query().every.has_value()),
      frame_(frame_for(style.format, stream.totals().sum.counts)),
      line_format_(tokens, frame_),
      outlet_(outlet),
      lines_(line_format_, outlet, stream.query().tuning.block_bytes, chosen_kernel().has_avx2,
             &order) {
  has_own_order = true;
  if (!style.sort_folder) return;
  constexpr std::uint64_t kAll = ~std::uint64_t{0};
  const Tuning& tuning = stream.query().tuning;
  sorter_.emplace(
      ByLabel{&order}, &line_format_, outlet,
      SortSettings{tokens.size(), kAll, tuning.block_bytes, tuning.sort_bytes, *style.sort_folder},
      stop);
}

// In a large sparse graph most members of a change are the ends of its edges, and each would cost
// three cache misses in turn: for its key, its token's place, and its token.
// It must be inlined: GCC drops a call that only prefetches.
[[gnu::always_inline]] inline void ChangeWriter::prefetch_labels(
    std::span<const Edit> edits) const {
  constexpr std::size_t kCachedLabels = 1 << 16;
  constexpr std::size_t kCachedEdits = 1 << 11;
  const std::span keys = order_.keys();
  if (keys.size() <= kCachedLabels || edits.size() > kCachedEdits) return;
  const Tokens::View tokens = line_format_.tokens().view();
  for (const Edit& edit : edits) {
    for (const Vertex v : {edit.u, edit.v}) {
      __builtin_prefetch(&keys[v]);
      __builtin_prefetch(tokens[v].data());
    }
  }
}

void ChangeWriter::begin_batch(std::uint64_t number, double time, std::span<const Edit> edits) {
  prefetch_labels(edits);
  batch_ = std::to_string(number);
  if (!style_.is_timed) return;
  time_ = style_.spell(time);
  if (style_.format == OutputFormat::kCsv) frame_.suffix.assign(",").append(time_) += '\n';
}

void ChangeWriter::begin(Side side) {
  const char sign = side == Side::kBefore ? '-' : '+';
  std::string& prefix = frame_.prefix;
  if (style_.format == OutputFormat::kText) {
    prefix = {sign, ' '};
  } else if (style_.format == OutputFormat::kJsonl) {
    prefix.assign(R"({"batch":)").append(batch_).append(R"(,"sign":")").append(1, sign);
    prefix += R"(","clique":[)";
  } else {
    prefix.assign(batch_) += {',', sign, ','};
  }
  line_format_.set_frame(frame_);
}

void ChangeWriter::finish() {
  if (sorter_) frame_.first_number += sorter_->write();
  lines_.finish();
}

bool ChangeWriter::end_batch(const BatchReport& /*report*/) {
  if (style_.format == OutputFormat::kText) {
    end_mark_.assign("# batch ").append(batch_);
    if (is_cut_by_time_ && !time_.empty()) end_mark_.append(" at ").append(time_);
    end_mark_ += '\n';
  } else if (style_.format == OutputFormat::kJsonl) {
    end_mark_.assign(R"({"batch":)").append(batch_).append(R"(,"end":true)");
    if (style_.is_timed) end_mark_.append(R"(,"time":)").append(time_);
    end_mark_ += "}\n";
  }
  outlet_.end_batch(end_mark_);
  return true;
}

}  // namespace parmce
