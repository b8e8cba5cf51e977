// A rectangular table of memberships: a cell other than 0 says that its row has its column's item.
#include <unordered_set>

#include "graph/build/limits.hpp"
#include "graph/build/projection.hpp"
#include "io/formats/parsers.hpp"

namespace parmce {
namespace {

class MembershipsParser final : public SerialParser {
 public:
  MembershipsParser(const ReadOptions& options, MembershipLayout layout)
      : SerialParser(options), layout_(std::move(layout)) {}

  void parse_columns(const Columns& columns, const StopFlag& stop) override {
    read_rows(columns, [&](ColumnCursor& rows) { read_row(rows); }, stop);
  }

  Reading finish(const StopFlag& stop) override {
    Reading reading;
    reading.labels = layout_.row_names ? sorted_names(stop) : numbered_labels(rows_, stop);
    const auto name = [&](Vertex item) {
      if (!layout_.item_names.empty()) return "the item " + cite(layout_.item_names[item]);
      return "column " + std::to_string(item + 1 + layout_.row_names);
    };
    reading.graph =
        project(rows_, layout_.item_count, chunks_of(pairs_), options_.joining, name, stop);
    return reading;
  }

 private:
  void read_line(Tokenizer& tokens) override { read_row(tokens); }

  template <class Rows>
  void read_row(Rows& rows) {
    std::string_view name;
    if (layout_.row_names) rows.next_field(name);
    bool is_blank = name.empty();
    std::uint64_t item = 0;
    for (std::string_view cell; rows.next_field(cell); ++item) {
      if (cell.empty()) continue;
      is_blank = false;
      if (item >= layout_.item_count) refuse_width("more");
      if (is_member(cell)) pairs_.append_pair(rows_, item);
    }
    if (is_blank && (layout_.row_names || item == 0)) return;
    // Between blanks no cell is empty. Otherwise a row may end after its last mark.
    if (item < layout_.item_count && options_.dialect.delimiter == ' ') refuse_width("fewer");
    if (rows_++ == kMaxVertices) throw InputError(kManyVertices);
    if (!layout_.row_names) return;
    if (name.empty()) throw InputError("the row has no name");
    if (name.size() > kMaxLabelBytes) throw InputError(kLongLabel);
    if (!seen_.emplace(name).second) throw InputError("a second row is named " + cite(name));
    names_.push_back(name);
  }

  bool is_member(std::string_view cell) const {
    if (cell == "0" || is_word(cell, "false") || is_missing_weight(cell)) return false;
    if (cell == "1" || is_word(cell, "true") || is_word(cell, "x")) return true;
    const double value = GivenWeight::read(cell, options_.dialect.decimal_mark).value;
    if (value != 0 && value != 1 && !layout_.takes_any_number) {
      throw InputError("the first rows hold only 0 and 1, but here is " + cite(cell) +
                       "; give `format='matrix'` if every number but 0 is a membership, or " +
                       "`columns` if a row is a vertex and an item");
    }
    return value != 0;
  }

  [[noreturn]] void refuse_width(const char* comparison) const {
    throw InputError(std::string("the row has ") + comparison + " than the " +
                     std::to_string(layout_.item_count) + " cells expected");
  }

  // Also renumbers the rows in the pairs.
  Labels sorted_names(const StopFlag& stop) {
    Labels sorted = names_;
    VertexBlocks no_pairs;
    sort_labels(sorted, no_pairs, stop);
    Buffer<Vertex> places(rows_);
    for (Vertex row = 0; row < rows_; ++row) places[row] = sorted.find(names_[row]);
    for (const VertexBlock& block : pairs_.blocks) {
      const std::span<Vertex> ends = block.vertices();
      for (std::size_t i = 0; i < ends.size(); i += 2) ends[i] = places[ends[i]];
    }
    return sorted;
  }

  MembershipLayout layout_;
  Vertex rows_ = 0;
  Labels names_;
  std::unordered_set<std::string> seen_;
  VertexBlocks pairs_;
};

}  // namespace

std::unique_ptr<Parser> memberships_parser(const ReadOptions& options, MembershipLayout layout) {
  return std::make_unique<MembershipsParser>(options, std::move(layout));
}

}  // namespace parmce
