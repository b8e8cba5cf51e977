#include "io/output/family_table.hpp"

#include <array>

namespace parmce {

[[gnu::always_inline]] inline char* FamilyTable::spell(Word choice, char* out) const {
  using Whole = char __attribute__((vector_size(sizeof(Spelling))));
  const char* spellings = reinterpret_cast<const char*>(spellings_.data());
#pragma GCC unroll 2
  for (const Group& group : std::span(groups_)) {
    const char* const spelling = spellings + (std::rotr(choice, group.rotation) & group.mask);
    const std::size_t length = static_cast<unsigned char>(spelling[kLongestSpelling]);
    const Whole whole = *reinterpret_cast<const Whole*>(spelling);
    std::memcpy(out, &whole, sizeof whole);
    out += length;
    spellings += sizeof(Spelling) * kMostChoices;
  }
  return out;
}

[[gnu::always_inline]] inline void FamilyTable::spell_lines(std::span<const Word> choices,
                                                            std::string_view suffix,
                                                            BlockWriter& out) const {
  const std::size_t needed = room() + suffix.size();
  for (auto choice = choices.begin(); choice != choices.end();) {
    char* at = out.reserve(needed);
    const char* const last_start = out.end_of_room() - needed;
    do {
      at = copy_loosely(suffix, spell(*choice, at) - 1);
    } while (++choice != choices.end() && at <= last_start);
    out.commit(at);
  }
}

#ifdef __x86_64__
[[gnu::target("avx2")]]
#endif
void FamilyTable::spell_lines_with_avx2(std::span<const Word> choices, std::string_view suffix,
                                        BlockWriter& out) const {
  spell_lines(choices, suffix, out);
}

void FamilyTable::write_lines(std::span<const Word> choices, std::string_view suffix, bool has_avx2,
                              BlockWriter& out) const {
  has_avx2 ? spell_lines_with_avx2(choices, suffix, out) : spell_lines(choices, suffix, out);
}

void FamilyTable::write_numbers(std::span<const Word> choices, BlockWriter& out) const {
  for (const Word choice : choices) out.commit_numbers(spell(choice, out.reserve(room())));
}

// One more bit doubles the spellings, and saves each clique a copy or two.
void FamilyTable::start(std::size_t cliques) {
  group_bits_ = std::clamp(static_cast<int>(std::bit_width(cliques)) - 3, 1, kMostBits);
  groups_.clear();
  longest_ = 0;
  start_group();
}

void FamilyTable::start_group() {
  const std::size_t first = groups_.size() * kMostChoices;
  if (spellings_.size() == first) spellings_.resize(first + kMostChoices);
  spellings_[first] = Spelling();
  groups_.emplace_back();
  group_length_ = 0;
}

void FamilyTable::add(std::string_view text, Word bit) {
  longest_ += text.size();
  while (!text.empty()) {
    const std::string_view some = text.substr(0, kLongestSpelling);
    text.remove_prefix(some.size());
    const int rotation = std::countr_zero(bit) - kSpellingBits;  // Of a group that it opens.
    const bool is_too_far =
        bit != 0 && groups_.back().mask != 0 && rotation - groups_.back().rotation >= group_bits_;
    if (is_too_far || group_length_ + some.size() > kLongestSpelling) start_group();
    if (groups_.back().mask == 0) groups_.back().rotation = rotation;
    add_to_group(some, std::rotr(bit, groups_.back().rotation));
  }
}

// With an offset, each spelling so far gets a twin there that has the text. Otherwise each gets it.
void FamilyTable::add_to_group(std::string_view text, unsigned offset) {
  // Read from the right place, this is the text moved to the end of a spelling.
  std::array<char, 3 * sizeof(Spelling)> padded{};
  char* const middle = padded.data() + sizeof(Spelling);
  std::memset(copy_loosely(text, middle), 0, kCopySlack);
  Bytes length = {};
  length[sizeof length - 1] = text.size();

  Group& group = groups_.back();
  Spelling* const spellings = &spellings_[(groups_.size() - 1) * kMostChoices];
  const unsigned choices = group.mask >> kSpellingBits;
  unsigned choice = 0;
  do {
    const Spelling& without = spellings[choice];
    Spelling moved;
    std::memcpy(&moved, middle - without.second[sizeof length - 1], sizeof moved);
    spellings[choice | offset >> kSpellingBits] =
        Spelling{without.first + moved.first, without.second + moved.second + length};
  } while ((choice = (choice - choices) & choices) != 0);
  group.mask |= offset;
  group_length_ += text.size();
}

}  // namespace parmce
