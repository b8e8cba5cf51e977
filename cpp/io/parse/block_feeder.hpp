#pragma once

#include <string>
#include <string_view>

#include "io/parse/parser.hpp"
#include "io/text/line_buffer.hpp"

namespace parmce {

// Cuts text into blocks of whole lines for a parser. `append` may run beside `parse_block`.
class BlockFeeder {
 public:
  BlockFeeder(Parser& parser, std::size_t block_bytes)
      : parser_(parser), block_bytes_(block_bytes) {}

  void append(std::string_view text) { waiting_.append(text); }
  bool has_lines() const { return waiting_.whole_bytes() > 0; }
  bool has_block() const { return waiting_.whole_bytes() >= block_bytes_; }
  bool has_long_line() const { return waiting_.overflows(); }

  void take_block() {
    if (block_.size() > kMaxLineBytes) refuse_open_quote();
    waiting_.take(block_);
  }
  void parse_block(const StopFlag& stop) { block_.erase(0, parser_.parse(block_, stop)); }

  // Parses what is left, and builds the graph.
  Reading finish(const StopFlag& stop) {
    waiting_.close();
    take_block();
    parse_block(stop);
    if (!block_.empty()) refuse_open_quote();
    waiting_ = {};
    std::string().swap(block_);
    return parser_.finish(stop);
  }

  std::uint64_t line() const { return parser_.line(); }

 private:
  [[noreturn]] void refuse_open_quote() const { refuse_line(line(), UnclosedQuote().what()); }

  Parser& parser_;
  std::size_t block_bytes_;
  LineBuffer waiting_;
  std::string block_;  // Between blocks, the record of a quote that is still open.
};

}  // namespace parmce
