// Turns an edge list into blocks of rows, as it arrives.
#pragma once

#include "io/parse/edge_rows.hpp"
#include "io/rows.hpp"
#include "io/text/line_buffer.hpp"

namespace parmce {

class RowParser {
 public:
  RowParser(const ReadOptions& options, EdgeLayout layout);

  // Returns the rows that `text` completes. If one is bad, it returns those before it, and
  // check() throws.
  RowBlock feed(std::string_view text);
  RowBlock feed(const Columns& columns);
  RowBlock finish();
  void check() const;

  std::uint64_t line() const { return line_; }  // The next to be parsed.
  std::uint64_t row_count() const { return row_count_; }
  bool holds_rows_back() const { return first_ambiguous_.has_value(); }
  std::vector<std::string> notes() const { return weights_.notes("row"); }

 private:
  enum class DateOrder { kUnknown, kDayFirst, kMonthFirst };

  void parse_whole_lines();
  template <class Rows>
  void read(Rows& rows);
  void add_time(const EdgeRow& row, std::uint64_t line);
  void fail(std::uint64_t line, const std::string& cause);
  RowBlock release();

  ReadOptions options_;
  EdgeLayout layout_;
  Weights weights_;
  LineBuffer buffer_;
  std::string lines_;
  std::uint64_t line_;
  std::uint64_t row_count_ = 0;
  std::string fault_;
  RowBlock rows_;

  // While dates such as 03/04/2024 leave the order open, rows are held back with both readings.
  DateOrder order_ = DateOrder::kUnknown;
  std::vector<double> month_first_times_;
  std::optional<std::pair<std::uint64_t, std::string>> first_ambiguous_;
  std::optional<bool> has_dates_;
};

// Hands out a finished graph as rows: each edge once, and each vertex that has none.
class GraphRows {
 public:
  GraphRows(const Graph& graph, const Labels& labels) : graph_(graph), labels_(labels) {}
  RowBlock next();  // Empty at the end.

 private:
  const Graph& graph_;
  const Labels& labels_;
  Vertex vertex_ = 0;
};

}  // namespace parmce
