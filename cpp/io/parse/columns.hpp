// Rows of a table that is stored by column: a frame, Parquet or a sheet. A cursor walks them with
// the interface of `Tokenizer`, so that one set of rules reads text and columns.
#pragma once

#include <array>
#include <deque>
#include <optional>
#include <span>
#include <variant>
#include <vector>

#include "io/text/tokenizer.hpp"

namespace parmce {

// It owns no cell.
struct InputColumn {
  using Texts = std::span<const std::string_view>;
  using Integers = std::span<const std::int64_t>;
  using Doubles = std::span<const double>;

  std::variant<Texts, Integers, Doubles, std::span<const float>> values;
  // If not empty, the cells that hold no value: a null among integers, or a sheet's error, whose
  // text then counts as a placeholder. NaN and the empty text need no mark.
  std::span<const bool> voids;

  std::size_t size() const {
    return std::visit([](const auto& cells) { return cells.size(); }, values);
  }
};

using Columns = std::vector<InputColumn>;  // Of one length.

inline std::size_t row_count(const Columns& columns) {
  return columns.empty() ? 0 : columns[0].size();
}

class ColumnCursor {
 public:
  ColumnCursor(const Columns& columns, std::size_t begin, std::size_t end);

  bool next_record() {
    if (next_row_ == end_) return false;
    row_ = next_row_++;
    column_ = 0;
    return true;
  }

  // A number is spelled in its shortest form, and a whole one as an integer. Fields stay valid as
  // long as the columns and this cursor do.
  bool next_field(std::string_view& field) {
    if (column_ == columns_.size()) return false;
    const InputColumn& column = columns_[column_++];
    quoted_ = column.voids.empty() || !column.voids[row_];
    const auto* const texts = std::get_if<InputColumn::Texts>(&column.values);
    field = texts != nullptr ? (*texts)[row_] : spell(column);
    return true;
  }

  // Consumes the next field if it is a double, which saves spelling it.
  std::optional<double> next_double() {
    const auto* const doubles = std::get_if<InputColumn::Doubles>(&columns_[column_].values);
    if (doubles == nullptr) return std::nullopt;
    ++column_;
    return (*doubles)[row_];
  }

  // Consumes the next row if it begins with two integers of up to eight digits.
  bool next_integer_pair(std::uint32_t& first, std::uint32_t& second) {
    if (next_row_ >= firsts_.size() || next_row_ == end_) return false;
    const std::uint64_t u = firsts_[next_row_];
    const std::uint64_t v = seconds_[next_row_];
    if (std::max(u, v) > 99'999'999) return false;
    first = u;
    second = v;
    ++next_row_;
    return true;
  }

  void forget_fields() { spelled_.clear(); }
  bool quoted() const { return quoted_; }  // The last field is a value, whatever its text.
  bool line_is(std::string_view) const { return false; }
  std::size_t width() const { return columns_.size(); }
  std::uint64_t record_line() const { return row_ - begin_; }
  std::uint64_t lines() const { return next_row_ - begin_; }
  std::uint64_t tight_comments() const { return 0; }

 private:
  std::string_view spell(const InputColumn& column);

  const Columns& columns_;
  std::size_t begin_;
  std::size_t end_;
  std::size_t row_;
  std::size_t next_row_;
  std::size_t column_ = 0;
  bool quoted_ = false;
  InputColumn::Integers firsts_;  // Both are empty unless the first two columns are all integers.
  InputColumn::Integers seconds_;
  std::deque<std::array<char, 32>> spelled_;
};

}  // namespace parmce
