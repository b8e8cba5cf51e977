// The rules for a row of a table of edges, be it text or columns, a graph or a stream of changes.
#pragma once

#include <deque>

#include "io/parse/parser.hpp"
#include "io/rows.hpp"
#include "io/text/missing.hpp"
#include "io/text/times.hpp"

namespace parmce {

inline constexpr int kNoColumn = -1;
inline constexpr char kAfterFamily = '\0';  // Joins a family to an id. No text holds it.

// What the columns mean. They count from 0, after the sign if a row begins with one.
struct EdgeLayout {
  int source = 0;
  int target = 1;
  int weight = kNoColumn;
  int sign = kNoColumn;
  int time = kNoColumn;
  TimeUnit time_unit = TimeUnit::kSeconds;
  std::string weight_key = "weight";  // Where the weight's cell is a NetworkX dictionary.
  bool leading_signs = false;         // A row may begin with `+` or `-`.
  bool bipartite = false;             // Sources and targets are different vertices.

  // An id means something only within the family that this column names, as in PLINK's tables.
  int source_family = kNoColumn;
  int target_family = kNoColumn;
  // If set, the source's cell is `a (relation) b`, with the relation that this column holds.
  int relation = kNoColumn;

  std::vector<std::string> missing;  // Ends that are no vertex. With any, so is an empty end.
  bool refuses_placeholders = true;  // Otherwise they are labels.
  bool lone_labels = true;           // A row may end after its source, which declares a vertex.

  // The top of a file cannot vouch for the rest, so each row is checked against it.
  std::string foreign_delimiters;  // In a lone label, these betray a change of delimiter.
  int header_width = 0;            // The number of names in the header, if there is one.
  bool refuses_wider_rows = false;
  std::string header_line;  // It recurs where files were concatenated, and is skipped.

  bool tallies_ends = false;  // Fill `Totals::uses`.
};

struct EdgeRow {
  RowAction action = RowAction::kInsert;
  std::string_view source;
  std::string_view target;
  std::string_view time;
  Decimal weight;        // 0 unless the graph keeps its weights.
  bool is_lone = false;  // The row has one label, which is both the source and the target.
};

// Whether `+`, `-` or a word such as `add` or `remove` deletes. Nothing for any other text.
std::optional<bool> sign_word_deletes(std::string_view text);

// The same for a cell of the sign column, which may also be a number. Throws InputError.
bool sign_deletes(std::string_view text, char decimal_mark = '.');

// Blanks split "2024-03-05 2:30 PM +0100" into fields. Says whether `field` goes on with `time`.
bool continues_time(std::string_view time, std::string_view field);

class EdgeRowReader {
 public:
  EdgeRowReader(const EdgeLayout& layout, const ReadOptions& options, Weights& weights);

  // `rows` is a `Tokenizer` or a `ColumnCursor`. Returns false at their end. The row stays valid
  // as long as both they and this reader do.
  template <class Rows>
  bool next(Rows& rows, EdgeRow& row) {
    while (rows.next_record()) {
      if (!layout_.header_line.empty() && rows.line_is(layout_.header_line)) continue;
      width_ = count_ = 0;
      if (plain_ && read_pair(rows, row)) return true;
      for (std::string_view field; rows.next_field(field);) keep(field, rows.quoted());
      kept_ = std::min(width_, static_cast<int>(cells_.size()));
      if (width_ > 0 && interpret(row)) return true;
    }
    return false;
  }

  // Whether a row that begins with two integers is just that edge.
  bool plain() const { return plain_; }

 private:
  struct Cell {
    std::string_view text;
    bool quoted = false;
  };

  // The common case, which needs no cells. If it returns false, it has kept what it took.
  template <class Rows>
  bool read_pair(Rows& rows, EdgeRow& row) {
    if (!rows.next_field(row.source)) return false;
    const bool quoted = rows.quoted();
    const bool has_target = rows.next_field(row.target);
    if (has_target && !may_be_placeholder(row.source) && !may_be_placeholder(row.target)) {
      row.action = RowAction::kInsert;
      row.is_lone = false;
      return true;
    }
    keep(row.source, quoted);
    if (has_target) keep(row.target, rows.quoted());
    return false;
  }
  void keep(std::string_view field, bool quoted) {
    if (count_ < std::ssize(cells_)) cells_[count_] = {{field.data(), field.size()}, quoted};
    ++count_;
    if (blanks_ || !field.empty()) width_ = count_;
  }
  bool has(int column) const { return column != kNoColumn && column < kept_; }
  std::string_view text(int column) const { return has(column) ? cells_[column].text : ""; }
  void drop_cell(int column);

  bool interpret(EdgeRow& row);
  void take_leading_sign(EdgeRow& row);
  void join_time();
  // Whether this end is no vertex. Throws InputError at a placeholder that no option explains.
  bool is_absent(int column) const {
    if (!has(column)) return true;
    const bool is_ordinary = layout_.missing.empty() && !may_be_placeholder(cells_[column].text);
    return !is_ordinary && is_missing(cells_[column]);
  }
  bool is_missing(const Cell& cell) const;
  void check_absent_end() const;
  void qualify(std::string_view& label, int family, const char* side);

  const EdgeLayout& layout_;
  const ReadOptions& options_;
  Weights& weights_;
  bool blanks_;  // They delimit, so no cell is empty and `""` is the empty label.
  bool plain_;   // Only the first two fields matter.
  std::vector<Cell> cells_;
  int count_ = 0;  // The row's cells so far.
  int kept_ = 0;   // The row's cells in `cells_`.
  int width_ = 0;  // The row's cells up to the last that is not empty.
  std::deque<std::string> made_labels_;
};

}  // namespace parmce
