// PHYLIP's distance matrices: each row is a name and its cells, which may go on over several lines.
#include "graph/build/limits.hpp"
#include "io/formats/parsers.hpp"
#include "io/text/numbers.hpp"

namespace parmce {
namespace {

constexpr std::string_view kPhylipBlanks = " \t";

class PhylipParser final : public SerialParser {
 public:
  PhylipParser(const ReadOptions& options, PhylipLayout layout)
      : SerialParser(options), layout_(std::move(layout)), cells_(options_) {}

  Reading finish(const StopFlag& stop) override {
    if (!row_is_whole()) refuse_end("the last row has too few cells");
    // Above the diagonal the last row has no cells, but it still has its name.
    if (names_.size() != layout_.size) {
      refuse_end("the file declares " + std::to_string(layout_.size) + " rows but has " +
                 std::to_string(names_.size()));
    }
    return cells_.finish(layout_.size, std::move(names_), layout_.cells, stop);
  }

 private:
  bool row_is_whole() const { return left_.begin == left_.end; }

  void read_line(Tokenizer& tokens) override {
    std::string_view line = tokens.rest_of_line();
    if (line.empty()) return;
    if (row_is_whole()) start_row(line);
    for (std::size_t start = 0; (start = line.find_first_not_of(kPhylipBlanks)) < line.size();) {
      if (row_is_whole()) throw InputError("the row has too many cells");
      line.remove_prefix(start);
      const std::string_view cell = line.substr(0, line.find_first_of(kPhylipBlanks));
      // PHYLIP writes -1 where it could not work out a distance.
      const bool is_missing =
          cell.starts_with('-') && parse_number(cell, options_.dialect.decimal_mark) == -1;
      cells_.add(names_.size() - 1, left_.begin++, is_missing ? "NA" : cell);
      line.remove_prefix(cell.size());
    }
  }

  // Takes the name off the front of `line`.
  void start_row(std::string_view& line) {
    if (names_.size() == layout_.size) {
      throw InputError("the file goes on after its " + std::to_string(layout_.size) +
                       " rows; it may hold only one matrix");
    }
    const std::string_view name = line.substr(0, name_length(line));
    if (name.size() > kMaxLabelBytes) throw InputError(kLongLabel);
    left_ = listed_columns(layout_.cells, names_.size(), layout_.size);
    names_.push_back(name.substr(0, name.find_last_not_of(kPhylipBlanks) + 1));
    line.remove_prefix(name.size());
  }

  std::size_t name_length(std::string_view line) const {
    if (!layout_.name_ends.empty()) return line.find_first_of(layout_.name_ends);
    constexpr int kWidth = 10;
    std::size_t length = 0;
    for (int characters = 0; length < line.size(); ++length) {
      if ((line[length] & 0xC0) != 0x80 && ++characters > kWidth) break;
    }
    return length;
  }

  PhylipLayout layout_;
  DenseCells cells_;
  Labels names_;
  ColumnRange left_;  // Of the last row.
};

}  // namespace

std::unique_ptr<Parser> phylip_parser(const ReadOptions& options, PhylipLayout layout) {
  return std::make_unique<PhylipParser>(options, std::move(layout));
}

}  // namespace parmce
