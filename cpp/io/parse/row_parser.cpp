#include "io/parse/row_parser.hpp"

#include "graph/build/limits.hpp"

namespace parmce {

RowParser::RowParser(const ReadOptions& options, EdgeLayout layout)
    : options_(options), layout_(std::move(layout)), line_(options.first_line) {}

RowBlock RowParser::feed(std::string_view text) {
  buffer_.append(text);
  parse_whole_lines();
  if (buffer_.overflows()) fail(line_, kLongLine);
  return release();
}

RowBlock RowParser::feed(const Columns& columns) {
  ColumnCursor rows(columns, 0, parmce::row_count(columns));
  read(rows);
  return release();
}

RowBlock RowParser::finish() {
  buffer_.close();
  parse_whole_lines();
  if (!lines_.empty()) fail(line_, UnclosedQuote().what());
  if (first_ambiguous_) {
    fail(first_ambiguous_->first, "no row shows whether the day or the month comes first in " +
                                      first_ambiguous_->second + "; write dates as 2024-03-05");
  }
  if (weights_.all_absent()) fail(line_ - 1, "a threshold needs weights, and no row has one");
  return release();
}

void RowParser::check() const {
  if (!fault_.empty()) throw InputError(fault_);
}

void RowParser::parse_whole_lines() {
  if (buffer_.whole_bytes() == 0 || !fault_.empty()) return;
  buffer_.take(lines_);
  const std::size_t used = whole_records_length(lines_, options_.dialect);
  Tokenizer tokens(std::string_view(lines_).substr(0, used), options_.dialect);
  read(tokens);
  lines_.erase(0, used);
}

template <class Rows>
void RowParser::read(Rows& rows) {
  EdgeRowReader reader(layout_, options_, weights_);
  try {
    for (EdgeRow row; reader.next(rows, row); ++row_count_) {
      if (std::max(row.source.size(), row.target.size()) > kMaxLabelBytes) {
        throw InputError(kLongLabel);
      }
      if (layout_.time != kNoColumn) {
        add_time(row, line_ + rows.record_line());
        rows_.lines.push_back(line_ + rows.record_line());
      }
      rows_.push_back(row.action, row.source, row.target);
    }
  } catch (const InputError& error) {
    fail(line_ + rows.record_line(), error.what());
  }
  line_ += rows.lines();
}

void RowParser::add_time(const EdgeRow& row, std::uint64_t line) {
  std::vector<double>& times = rows_.times;
  if (row.time.empty()) {
    if (!row.is_lone) {
      throw InputError("the time is missing; only a row of one label, such as `- u`, has none");
    }
    if (first_ambiguous_) month_first_times_.push_back(kNoTime);
    return times.push_back(kNoTime);
  }
  const Time time = read_time(row.time, options_.dialect.decimal_mark, layout_.time_unit);
  if (has_dates_.value_or(time.is_date) != time.is_date) {
    throw InputError("the time column mixes dates and numbers, here " + cite(row.time));
  }
  has_dates_ = time.is_date;

  if (order_ == DateOrder::kUnknown && !(time.day_first && time.month_first)) {
    order_ = time.day_first ? DateOrder::kDayFirst : DateOrder::kMonthFirst;
    if (first_ambiguous_ && time.month_first) times.swap(month_first_times_);
    month_first_times_ = {};
    first_ambiguous_.reset();
  }
  const auto seconds = order_ == DateOrder::kMonthFirst ? time.month_first : time.day_first;
  if (!seconds) {
    throw InputError("day and month in " + cite(row.time) + " stand the other way round than in " +
                     "earlier rows; write dates as 2024-03-05");
  }
  const double month_first = time.month_first.value_or(*seconds);
  if (order_ == DateOrder::kUnknown && month_first != *seconds && !first_ambiguous_) {
    first_ambiguous_.emplace(line, cite(row.time));
    month_first_times_ = times;
  }
  if (first_ambiguous_) month_first_times_.push_back(month_first);
  times.push_back(*seconds);
}

void RowParser::fail(std::uint64_t line, const std::string& cause) {
  if (fault_.empty()) fault_ = "line " + std::to_string(line) + ": " + cause;
}

RowBlock RowParser::release() {
  if (holds_rows_back()) return {};
  rows_.has_dates = has_dates_.value_or(false);
  return std::exchange(rows_, {});
}

RowBlock GraphRows::next() {
  RowBlock rows;
  for (; vertex_ < graph_.vertex_count() && rows.size() < kReplayRows; ++vertex_) {
    const std::string_view label = labels_[vertex_];
    if (graph_.neighbors.degree(vertex_) == 0) rows.push_back(RowAction::kDeclare, label, label);
    for (const Vertex w : graph_.neighbors[vertex_]) {
      if (w > vertex_) rows.push_back(RowAction::kInsert, label, labels_[w]);
    }
  }
  return rows;
}

}  // namespace parmce
