#pragma once

#include "io/output/line_format.hpp"
#include "io/sort/order.hpp"

namespace parmce {

// Writes cliques that come in order, as lines or as vertex numbers. A line is spelled only from
// where it differs from the one before. Each thread needs a copy of its own.
class SortedWriter {
 public:
  // The output that a member takes, at most.
  struct MemberBytes {
    const Tokens* tokens;
    std::size_t beside_token;
    std::size_t operator()(Vertex v) const {
      return beside_token + (tokens != nullptr ? (*tokens)[v].size() : 0);
    }
  };

  // Without a format it writes vertex numbers.
  explicit SortedWriter(const LineFormat* format) : format_(format) {}

  MemberBytes member_bytes() const {
    if (format_ == nullptr) return {nullptr, sizeof(Vertex)};
    return {&format_->tokens(), format_->has_rows() ? format_->row_frame_bytes() : 0};
  }
  std::size_t clique_bytes() const {
    return format_ == nullptr ? sizeof(std::int64_t) : format_->line_frame_bytes();
  }

  // `index` counts the cliques before it. The first that it is given must have nothing in common.
  void write(const Cursor& cursor, std::uint64_t index, BlockWriter& out) {
    if (format_ == nullptr) return out.write_numbers(cursor.clique());
    if (format_->has_rows()) return format_->write_rows(cursor.clique(), index, out);

    const auto [members, size, common] = cursor;
    if (ends_.size() <= size) ends_.resize(size + 1);
    std::size_t* const ends = ends_.data();
    std::size_t length = ends[common];
    std::span<char> line = line_;
    const Tokens& tokens = format_->tokens();
    for (std::size_t i = common; i < size; ++i) {
      const std::string_view token = tokens[members[i]];
      if (const std::size_t needed = length + token.size() + kCopySlack; needed > line.size()) {
        line_.resize(2 * needed);
        line = line_;
      }
      copy_loosely(token, &line[length]);
      ends[i + 1] = length += token.size();
    }
    format_->write_spelled({line_.data(), length}, out);
  }

 private:
  const LineFormat* format_;
  std::vector<char> line_;         // The tokens of the last clique.
  std::vector<std::size_t> ends_;  // Their length, up to each member.
};

}  // namespace parmce
