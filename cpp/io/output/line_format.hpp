#pragma once

#include <span>
#include <string>

#include "io/output/block_writer.hpp"
#include "io/output/family_members.hpp"
#include "io/output/tokens.hpp"

namespace parmce {

// What surrounds the members of a clique.
struct LineFrame {
  std::string prefix;         // Opens a line. In CSV it opens each row, ahead of the number.
  std::string suffix = "\n";  // Replaces the last separator, in CSV that of each row.
  // CSV numbers its cliques first, first + step, ... so that shards need not collide.
  std::uint64_t first_number = 1;
  std::uint64_t number_step = 1;

  static LineFrame plain(OutputFormat format) {
    return format == OutputFormat::kJsonl ? LineFrame{"[", "]\n"} : LineFrame{};
  }
};

// How one clique is written: as a line or, in CSV, as a row for each member.
class LineFormat {
 public:
  LineFormat(const Tokens& tokens, const LineFrame& frame) : tokens_(tokens) { set_frame(frame); }

  void set_frame(const LineFrame& frame);  // Only while no thread is at work.

  const Tokens& tokens() const { return tokens_; }
  bool has_rows() const { return tokens_.format() == OutputFormat::kCsv; }
  // kCopySlack readable bytes follow each.
  std::string_view prefix() const { return {padded_.data(), prefix_size_}; }
  std::string_view suffix() const { return {padded_.data() + prefix_size_, suffix_size_}; }
  std::size_t line_frame_bytes() const { return prefix_size_ + suffix_size_; }
  std::size_t row_frame_bytes() const { return line_frame_bytes() + kDigits + 1; }  // At most.

  void write_lines(const FamilyMembers& family, BlockWriter& out) const;  // For a few cliques.
  // `index` counts the cliques before it.
  void write_rows(std::span<const Vertex> members, std::uint64_t index, BlockWriter& out) const;

  // The line of these tokens.
  void write_spelled(std::string_view tokens, BlockWriter& out) const {
    char* const members = copy_loosely(prefix(), out.reserve(padded_.size() + tokens.size()));
    out.commit(copy_loosely(suffix(), copy_loosely(tokens, members) - 1));
  }

 private:
  static constexpr std::size_t kDigits = 20;

  const Tokens& tokens_;
  std::string padded_;  // The prefix and the suffix.
  std::size_t prefix_size_ = 0;
  std::size_t suffix_size_ = 0;
  std::uint64_t first_number_ = 1;
  std::uint64_t number_step_ = 1;
};

}  // namespace parmce
