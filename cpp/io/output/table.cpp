#include "io/output/table.hpp"

#include "base/threads/parallel.hpp"

namespace parmce {
namespace {

constexpr std::size_t kTableBlockBytes = 256 << 10;
constexpr std::size_t kFirstTableRows = 64;
constexpr std::size_t kMostTableRows = 16 << 10;  // In a block.

struct RowRange {
  std::size_t begin = 0;
  std::size_t end = 0;
};

}  // namespace

TableFormat::TableFormat(OutputFormat format, std::span<const std::string_view> names) {
  const bool json = format == OutputFormat::kJsonl;
  for (const std::string_view name : names) {
    const char* const separator = format == OutputFormat::kText ? "\t" : ",";
    std::string before = !before_.empty() ? separator : json ? "{" : "";
    before_.push_back(json ? before.append("\"").append(name).append("\":") : before);
  }
  after_ = json ? "}\n" : "\n";
  if (!json) append_row(header_, [&](std::size_t i) { header_ += names[i]; });
}

void write_table(std::span<const std::string_view> names, std::span<const Column> columns,
                 OutputFormat format, BlockOutlet& output, const StopFlag& stop) {
  const TableFormat table(format, names);
  if (format == OutputFormat::kCsv) {
    Block header = Block::of(table.header());
    output.push(header);
  }
  const std::size_t rows = columns.front().rows;
  std::size_t next = 0;
  // A count may have a million digits, so a block's rows follow the width of the latest ones.
  std::atomic<std::size_t> block_rows = kFirstTableRows;
  const auto cut = [&]() -> std::optional<RowRange> {
    if (next == rows) return std::nullopt;
    const RowRange range{next, std::min(rows, next + block_rows)};
    next = range.end;
    return range;
  };
  const auto spell = [&](RowRange range) {
    std::string text;
    for (std::size_t row = range.begin; row < range.end; ++row) {
      stop.check();
      table.append_row(text, [&](std::size_t i) {
        const Column& column = columns[i];
        column.label ? append_spelled(column.label(row), format, text)
                     : column.number(row).append_decimal(text);
      });
    }
    const std::size_t fitting = (range.end - range.begin) * kTableBlockBytes / text.size();
    block_rows = std::clamp<std::size_t>(fitting, 1, kMostTableRows);
    return Block::of(text);
  };
  const auto send = [&](Block block) { output.push(block); };
  ordered_pipeline(2 * thread_count(), cut, spell, send);
}

}  // namespace parmce
