#include "io/output/line_format.hpp"

#include <array>
#include <charconv>

namespace parmce {

void LineFormat::set_frame(const LineFrame& frame) {
  padded_.assign(frame.prefix).append(frame.suffix).append(kCopySlack, '\0');
  prefix_size_ = frame.prefix.size();
  suffix_size_ = frame.suffix.size();
  first_number_ = frame.first_number;
  number_step_ = frame.number_step;
}

// Every line copies every vertex, and moves on only past its own. So no jump depends on the clique.
void LineFormat::write_lines(const FamilyMembers& family, BlockWriter& out) const {
  std::size_t room = padded_.size();
  for (const auto& member : family.members()) room += tokens_[member.vertex].size();
  const std::span members = family.members();
  const Tokens::View tokens = tokens_.view();
  for (const Word choice : family.choices()) {
    char* at = copy_loosely(prefix(), out.reserve(room));
    for (const auto& member : members) {
      const std::string_view token = tokens[member.vertex];
      copy_loosely(token, at);
      at += token.size() & -std::size_t{member.is_in(choice)};
    }
    out.commit(copy_loosely(suffix(), at - 1));
  }
}

void LineFormat::write_rows(std::span<const Vertex> members, std::uint64_t index,
                            BlockWriter& out) const {
  std::array<char, kDigits + kCopySlack> digits{};
  const std::uint64_t value = first_number_ + index * number_step_;
  char* const comma = std::to_chars(digits.data(), digits.data() + kDigits, value).ptr;
  *comma = ',';
  const std::string_view number(digits.data(), comma + 1);

  std::size_t room = kCopySlack + members.size() * (line_frame_bytes() + number.size());
  for (const Vertex v : members) room += tokens_[v].size();
  char* at = out.reserve(room);
  for (const Vertex v : members) {
    at = copy_loosely(tokens_[v], copy_loosely(number, copy_loosely(prefix(), at)));
    if (suffix_size_ != 1) at = copy_loosely(suffix(), at - 1);
  }
  out.commit(at);
}

}  // namespace parmce
