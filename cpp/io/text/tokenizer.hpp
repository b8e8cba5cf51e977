// Splits text into records and fields. A record is a line, unless a quoted field spans several.
// LF, CRLF and CR all end a line.
//
// Readers report a bad record by throwing InputError with the bare cause. Whoever drives the
// tokenizer adds the line, and the Python layer the file.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <forward_list>
#include <limits>
#include <string>
#include <string_view>
#include <utility>

#include "base/errors.hpp"

namespace parmce {

struct Dialect {
  char delimiter = ' ';              // A space stands for any run of spaces and tabs.
  char quote = '"';                  // Doubled inside a quoted field. 0 for none.
  char decimal_mark = '.';           // Settles numbers such as 1,234 and 1.234.
  std::string comment_marks = "#%";  // Each begins a comment line.
  bool has_tags = false;  // A comment's mark needs a blank after it, so `#tag` may begin a row.
  // If not 0, a comment such as `#tag,b` with this many fields is refused, since it may be a row.
  int table_width = 0;
  // From this column on, counted from 0, `{` opens a NetworkX attribute dictionary, which is one
  // field up to the end of the line. Only where blanks delimit.
  int attributes_from = std::numeric_limits<int>::max();
};

// The text ended inside a quoted field. More text may close it.
struct UnclosedQuote : InputError {
  UnclosedQuote() : InputError("a quote is never closed") {}
};

inline bool is_line_end(char c) { return c == '\n' || c == '\r'; }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

// `text` in quotes for a message, shortened if it is long.
std::string cite(std::string_view text);

class Tokenizer {
 public:
  // `text` must be empty or end with a line end. Fields stay valid as long as it and this do.
  // `dialect` must outlive this.
  Tokenizer(std::string_view text, const Dialect& dialect);

  // Moves to the next record that is not a comment. Returns false at the end of the text.
  bool next_line() {
    if (in_record_) finish_record();
    while (position_ != end_) {
      record_ = position_;
      record_line_ = lines_;
      column_ = 0;
      skip_blanks();
      if (!at_comment()) return in_record_ = true;
      tight_comments_ += static_cast<unsigned char>(position_[1]) >= '0';
      skip_line();
    }
    return false;
  }

  // The same, but also passes over blank lines.
  bool next_record() {
    while (next_line()) {
      if (!at_line_end()) return true;
    }
    return false;
  }

  // Returns false if the record has no more fields. Blanks around a field are not part of it.
  bool next_field(std::string_view& field) {
    if (at_line_end()) return false;
    quoted_ = false;
    const Kind first = kind(*position_);
    if (first == kMark && at_remark()) {
      rest_of_line();
      return false;
    }
    if (first == kMark && *position_ == '{' && column_ >= dialect_->attributes_from) {
      field = rest_of_line();
    } else if (first == kQuote && read_quoted(field)) {
      quoted_ = true;
    } else {
      const char* last = position_;
      while (kind(*last) < kDelimiter) ++last;
      const char* const start = std::exchange(position_, last);
      while (last != start && kind(last[-1]) == kBlank) --last;
      field = {start, last};
      if (blank_ == kBlank && last != start && (*start == '\xC2' || last[-1] == '\xA0')) {
        trim_no_break_spaces(field);
      }
    }
    ++column_;
    skip_delimiter();
    return true;
  }

  // The commonest line by far: two plain integers of up to eight digits, and perhaps further
  // fields without quotes. Consumes the next line if it is such a one.
  bool next_integer_pair(std::uint32_t& first, std::uint32_t& second) {
    constexpr std::ptrdiff_t kLongestPair = 8 + 1 + 8 + 2;
    if (in_record_) finish_record();
    const char* next = position_;
    if (end_ - next < kLongestPair || !read_integer(next, first)) return false;
    if (kind(*next) != kDelimiter) return false;
    ++next;
    if (!read_integer(next, second)) return false;
    if (kind(*next) == kDelimiter) {
      while (kind(*next) != kLineEnd && kind(*next) != kQuote) ++next;
    }
    if (kind(*next) != kLineEnd) return false;
    position_ = next;
    skip_line();
    return true;
  }

  // What is left of the line, as it stands. The record ends there, whatever quotes it holds.
  std::string_view rest_of_line();

  bool line_is(std::string_view line) const {
    const std::string_view rest(record_, end_);
    return rest.size() > line.size() && is_line_end(rest[line.size()]) && rest.starts_with(line);
  }
  bool at_line_end() const { return kind(*position_) == kLineEnd; }
  bool quoted() const { return quoted_; }                     // The last field was.
  const char* position() const { return position_; }          // Of the next field.
  const char* record() const { return record_; }              // The start of this record.
  std::uint64_t record_line() const { return record_line_; }  // Counted from 0.
  std::uint64_t lines() const { return lines_; }              // Line ends passed so far.
  // Comments so far with a word right after the mark, which may have been meant as labels.
  std::uint64_t tight_comments() const { return tight_comments_; }

 private:
  enum Kind : std::uint8_t { kOrdinary, kMark, kQuote, kBlank, kDelimiter, kLineEnd };

  Kind kind(char c) const { return kinds_[static_cast<unsigned char>(c)]; }
  // Converts eight bytes at once, since a loop over the digits mispredicts its end.
  static bool read_integer(const char*& text, std::uint32_t& value) {
    if constexpr (std::endian::native != std::endian::little) return false;
    constexpr std::uint64_t kEachByte = 0x0101010101010101;
    std::uint64_t digits = 0;
    std::memcpy(&digits, text, sizeof digits);
    digits ^= kEachByte * '0';
    const int length = std::countr_zero((digits | (digits + kEachByte * 6)) & kEachByte * 0xF0) / 8;
    if (length == 0 || (length > 1 && *text == '0')) return false;
    digits <<= 64 - 8 * length;
    digits = (digits * 10 + (digits >> 8)) & 0x00FF00FF00FF00FF;
    digits = (digits * 100 + (digits >> 16)) & 0x0000FFFF0000FFFF;
    value = static_cast<std::uint32_t>(digits * 10000 + (digits >> 32));
    text += length;
    return true;
  }
  void skip_blanks() {
    while (kind(*position_) == blank_) ++position_;
  }
  void skip_delimiter() {
    position_ += kind(*position_) == kDelimiter;
    skip_blanks();
  }
  void skip_line() {
    while (!at_line_end()) ++position_;
    const bool carriage_return = *position_++ == '\r';
    if (carriage_return && position_ != end_ && *position_ == '\n') ++position_;
    ++lines_;
  }
  bool at_comment() const {
    return is_mark_[static_cast<unsigned char>(*position_)] && marks_comment();
  }
  void finish_record() {
    if (!at_line_end()) skip_fields();
    skip_line();
    in_record_ = false;
  }
  bool marks_comment() const;
  bool at_remark() const;
  bool read_quoted(std::string_view& field);
  void skip_fields();
  static void trim_no_break_spaces(std::string_view& field);

  const char* position_;
  const char* end_;
  const char* record_;
  std::uint64_t lines_ = 0;
  std::uint64_t record_line_ = 0;
  std::uint64_t tight_comments_ = 0;
  int column_ = 0;
  bool in_record_ = false;
  bool quoted_ = false;
  const Dialect* dialect_;
  Kind blank_;  // What may stand around a field: delimiters too, if they are blanks.
  std::array<Kind, 256> kinds_{};
  std::array<bool, 256> is_mark_{};  // Of a comment.
  std::forward_list<std::string> unescaped_;
};

// The length of the longest prefix of `text` that ends with a line end.
std::size_t whole_lines_length(std::string_view text);

// The length of `lines` without a last record whose quote is still open.
std::size_t whole_records_length(std::string_view lines, const Dialect& dialect);

}  // namespace parmce
