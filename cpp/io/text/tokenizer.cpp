#include "io/text/tokenizer.hpp"

#include <algorithm>
#include <cstring>

#include "io/text/missing.hpp"

namespace parmce {
namespace {

// Without a bound, one stray quote would make the reader hold the rest of the file.
constexpr std::size_t kMaxQuotedBytes = 16 << 20;

std::uint64_t count_line_ends(std::string_view text) {
  std::uint64_t count = 0;
  char previous = 0;
  for (const char c : text) {
    count += c == '\r' || (c == '\n' && previous != '\r');
    previous = c;
  }
  return count;
}

}  // namespace

std::string cite(std::string_view text) {
  constexpr std::size_t kShown = 60;
  std::string cited = "'";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (cited.size() > kShown && (byte & 0xC0) != 0x80) return cited + "...'";
    cited += byte < ' ' ? ' ' : c;
  }
  return cited + "'";
}

Tokenizer::Tokenizer(std::string_view text, const Dialect& dialect)
    : position_(text.data()),
      end_(text.data() + text.size()),
      record_(position_),
      dialect_(&dialect),
      blank_(dialect.delimiter == ' ' ? kDelimiter : kBlank) {
  for (const char c : {' ', '\t', '\f', '\v'}) kinds_[c] = blank_;
  if (dialect.delimiter == ' ') kinds_['#'] = kinds_['{'] = kMark;
  if (dialect.quote != 0) kinds_[static_cast<unsigned char>(dialect.quote)] = kQuote;
  kinds_[static_cast<unsigned char>(dialect.delimiter)] = kDelimiter;
  kinds_['\n'] = kinds_['\r'] = kLineEnd;
  for (const char c : dialect.comment_marks) is_mark_[static_cast<unsigned char>(c)] = true;
}

std::string_view Tokenizer::rest_of_line() {
  const char* const first = position_;
  while (!at_line_end()) ++position_;
  const char* last = position_;
  while (last != first && kind(last[-1]) >= kBlank) --last;
  return {first, last};
}

bool Tokenizer::marks_comment() const {
  if (position_[1] == ' ' || position_[1] == '\t' || is_line_end(position_[1])) return true;
  if (dialect_->has_tags) return false;
  const char* next = position_;
  while (kind(*next) < kDelimiter) ++next;
  const std::string_view first(position_, next);
  if (dialect_->quote != 0 && is_placeholder(first)) return false;  // A sheet's error, as #N/A is.
  int fields = 1;
  for (; kind(*next) != kLineEnd; ++next) {
    fields += kind(*next) == kDelimiter && (blank_ != kDelimiter || kind(next[1]) < kDelimiter);
  }
  if (fields == dialect_->table_width) {
    throw InputError(cite(first) + " may begin a comment or a row; give `comments=''` to read " +
                     "such rows, or `comments=" + cite(dialect_->comment_marks) + "` to skip them");
  }
  return true;
}

// A `#` that stands alone before more text, as in `1 2 # checked`.
bool Tokenizer::at_remark() const {
  if (*position_ != '#' || !is_mark_['#']) return false;
  const char* next = position_ + 1;
  while (kind(*next) == kDelimiter) ++next;
  return next != position_ + 1 && kind(*next) != kLineEnd;
}

// Returns false if the quotes are part of the label, as in `"Weird Al" Yankovic,Madonna`.
bool Tokenizer::read_quoted(std::string_view& field) {
  const char* const first = position_ + 1;
  const char* const bound = first + std::min<std::size_t>(end_ - first, kMaxQuotedBytes);
  const char* close = first;
  bool doubled = false;
  bool breaks = false;
  for (;; ++close) {
    if (close >= bound) {
      if (bound == end_) throw UnclosedQuote();
      throw InputError("a quote is not closed within the limit of 16 MiB");
    }
    const Kind here = kind(*close);
    breaks |= here == kLineEnd;
    if (here != kQuote) continue;
    if (kind(close[1]) != kQuote) break;
    doubled = true;
    ++close;
  }
  field = {first, close};
  const char* after = close + 1;
  while (kind(*after) == kBlank) ++after;
  if (kind(*after) < kDelimiter) {
    const bool spans_fields = field.find(dialect_->delimiter) != std::string_view::npos;
    if (dialect_->delimiter != ' ' && !breaks && !spans_fields) return false;
    throw InputError(breaks ? "a quote is not closed"
                            : "text follows the closing quote of " + cite(field) +
                                  "; a quote inside quotes must be doubled");
  }
  if (breaks) lines_ += count_line_ends(field);
  if (doubled) {
    std::string& plain = unescaped_.emplace_front();
    for (const char* c = first; c != close; c += kind(*c) == kQuote ? 2 : 1) plain += *c;
    field = plain;
  }
  position_ = after;
  return true;
}

// They come along, unseen, when a table is pasted from a web page.
void Tokenizer::trim_no_break_spaces(std::string_view& field) {
  for (std::size_t size = 0; std::exchange(size, field.size()) != field.size();) {
    for (const std::string_view space : {"\xC2\xA0", " "}) {
      if (field.starts_with(space)) field.remove_prefix(space.size());
      if (field.ends_with(space)) field.remove_suffix(space.size());
    }
  }
}

// Unused fields matter only because a quote in them may span lines.
void Tokenizer::skip_fields() {
  for (std::string_view field; next_field(field);) {
  }
}

std::size_t whole_lines_length(std::string_view text) {
  return std::find_if(text.rbegin(), text.rend(), is_line_end).base() - text.begin();
}

std::size_t whole_records_length(std::string_view lines, const Dialect& dialect) {
  if (dialect.quote == 0 || lines.find(dialect.quote) == std::string_view::npos)
    return lines.size();
  Tokenizer tokens(lines, dialect);
  try {
    while (tokens.next_record()) {
    }
  } catch (const UnclosedQuote&) {
    return tokens.record() - lines.data();
  } catch (const InputError&) {
    return lines.size();  // The reader will meet it too, and knows the line.
  }
  return lines.size();
}

}  // namespace parmce
