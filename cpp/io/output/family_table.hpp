#pragma once

#include "io/output/block_writer.hpp"
#include "io/output/family_members.hpp"

namespace parmce {

// Spells a large family of cliques without a loop over members. The vertices that vary are taken in
// groups of a few, and each of a group's choices is spelled once, together with the fixed members
// that fall among them. A clique is then one copy of a fixed length for each group.
class FamilyTable {
 public:
  // A family of fewer cliques does not repay the table.
  static constexpr std::size_t kMinCliques = 24;

  // token(v) is a vertex's bytes. kCopySlack more must be readable after those, and after `prefix`,
  // which opens every clique.
  template <class Token>
  void build(const FamilyMembers& family, std::string_view prefix, const Token& token) {
    start(family.choices().size());
    add(prefix, 0);
    for (const auto [v, bit] : family.members()) add(token(v), bit);
  }

  // Writes the family's lines, each with `suffix` in place of its last byte. Set `has_avx2` only if
  // the CPU does: the time goes to stores, and it needs half as many.
  void write_lines(std::span<const Word> choices, std::string_view suffix, bool has_avx2,
                   BlockWriter& out) const;
  void write_numbers(std::span<const Word> choices, BlockWriter& out) const;

 private:
  using Bytes = std::uint8_t __attribute__((vector_size(16)));

  // Text, zeros, and the text's length in the last byte.
  struct alignas(32) Spelling {
    Bytes first;
    Bytes second;
  };
  static constexpr std::size_t kLongestSpelling = sizeof(Spelling) - 1;
  static constexpr int kSpellingBits = std::countr_zero(sizeof(Spelling));
  static constexpr int kMostBits = 6;
  static constexpr std::size_t kMostChoices = 1 << kMostBits;

  // These take a choice to the offset of its spelling.
  struct Group {
    int rotation = 0;
    unsigned mask = 0;
  };

  std::size_t room() const { return longest_ + sizeof(Spelling); }  // For `spell`.
  char* spell(Word choice, char* out) const;
  void spell_lines(std::span<const Word> choices, std::string_view suffix, BlockWriter& out) const;
  void spell_lines_with_avx2(std::span<const Word> choices, std::string_view suffix,
                             BlockWriter& out) const;

  void start(std::size_t cliques);
  void start_group();
  void add(std::string_view text, Word bit);  // Without a bit, it is in every clique.
  void add_to_group(std::string_view text, unsigned offset);

  std::vector<Group> groups_;
  Buffer<Spelling> spellings_;  // kMostChoices for each group.
  std::size_t longest_ = 0;
  int group_bits_ = 0;
  std::size_t group_length_ = 0;  // Of the last group's longest spelling.
};

}  // namespace parmce
