#include "stream/output/count_writer.hpp"

#include <array>

namespace parmce {
namespace {

constexpr std::array<std::string_view, 8> kColumns = {"batch", "inserted", "deleted", "new",
                                                      "gone",  "cliques",  "seconds", "time"};

// Adds `carry`, which may be negative, to a decimal number. The sum must not be negative.
void add_to_decimal(std::string& digits, std::int64_t carry) {
  for (std::size_t i = digits.size(); carry != 0 && i-- > 0;) {
    carry += digits[i] - '0';
    const int digit = static_cast<int>((carry % 10 + 10) % 10);
    digits[i] = static_cast<char>('0' + digit);
    carry = (carry - digit) / 10;
  }
  if (carry != 0) digits.insert(0, std::to_string(carry));
  digits.erase(0, std::min(digits.find_first_not_of('0'), digits.size() - 1));
}

// Writes six decimals. std::to_string of a double would take its decimal point from the locale.
std::string format_seconds(double seconds) {
  constexpr std::uint64_t kMillion = 1'000'000;
  const auto micros = static_cast<std::uint64_t>(seconds * kMillion);
  return std::to_string(micros / kMillion) + '.' +
         std::to_string(kMillion + micros % kMillion).substr(1);
}

}  // namespace

TableFormat CountWriter::table(const LineStyle& style) {
  return {style.format, std::span(kColumns).first(kColumns.size() - (style.is_timed ? 0 : 1))};
}

CountWriter::CountWriter(const LineStyle& style, std::string initial_cliques,
                         const BatchCounts& so_far, BatchOutlet& outlet)
    : style_(style), table_(table(style)), cliques_(std::move(initial_cliques)), outlet_(outlet) {
  add_to_decimal(cliques_, static_cast<std::int64_t>(so_far.new_cliques - so_far.gone_cliques));
}

bool CountWriter::end_batch(const BatchReport& report) {
  using std::to_string;
  const auto& [inserted, deleted, new_cliques, gone_cliques, repeats] = report.counts;
  add_to_decimal(cliques_, static_cast<std::int64_t>(new_cliques - gone_cliques));
  const std::array cells = {to_string(batch_),
                            to_string(inserted),
                            to_string(deleted),
                            to_string(new_cliques),
                            to_string(gone_cliques),
                            cliques_,
                            format_seconds(report.seconds),
                            style_.spell(report.time)};
  row_.clear();
  table_.append_row(row_, [&](std::size_t i) { row_ += cells[i]; });
  outlet_.end_batch(row_);
  return true;
}

}  // namespace parmce
