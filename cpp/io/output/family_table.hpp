#pragma once

#include <array>

#include "base/sink.hpp"
#include "io/output/block_writer.hpp"

namespace parmce {

// Spells a large family of cliques without a loop over members. The vertices that vary are taken in
// groups of up to four, and each of a group's sixteen choices is spelled once, together with the
// fixed members that fall among them. A clique is then one copy for each group.
class FamilyTable {
 public:
  // A family of fewer cliques does not repay the table.
  static constexpr std::size_t kMinCliques = 24;

  // `family.shared` must ascend. token(v) is a vertex's bytes, with kCopySlack more readable.
  template <class Token>
  void build(const CliqueFamily& family, const Token& token) {
    Word always = ~Word{0};
    Word varying = 0;
    for (const Word choice : family.choices) always &= choice, varying |= choice;
    varying &= ~always;
    fixed_.clear();
    family.append_members(always, fixed_);

    groups_.clear();
    longest_ = 0;
    std::size_t used = 0;
    for (std::span<const Vertex> fixed = fixed_; varying != 0 || !fixed.empty();) {
      Group& group = groups_.emplace_back();
      group.shift = varying == 0 ? 0 : std::countr_zero(varying);
      group.mask = varying >> group.shift & (kChoices - 1);
      varying ^= Word{group.mask} << group.shift;
      const auto optional = family.optional.subspan(group.shift);
      const auto end =
          varying == 0 ? fixed.end()
                       : std::ranges::lower_bound(fixed, optional[std::bit_width(group.mask) - 1]);
      const std::span<const Vertex> own(fixed.begin(), end);
      fixed = {end, fixed.end()};

      for (const Vertex v : own) group.width += token(v).size();
      for (const std::size_t i : Members(group.mask)) group.width += token(optional[i]).size();
      longest_ += group.width;
      group.spellings[0] = {used, 0};
      used += stride(group) << portable_popcount(group.mask);
      if (text_.size() < used) text_.resize(2 * used);
      spell(group, own, optional, token);
    }
  }

  // The room that `write` needs.
  std::size_t room() const { return longest_ + kCopySlack; }

  char* write(Word choice, char* out) const {
    const char* const text = text_.data();
    for (const Group& group : std::span(groups_)) {
      const Spelling spelling = group.spellings[choice >> group.shift & group.mask];
      copy_loosely({text + spelling.start, group.width}, out);
      out += spelling.length;
    }
    return out;
  }

 private:
  static constexpr std::size_t kChoices = 16;

  struct Spelling {
    std::size_t start;
    std::size_t length;
  };

  struct Group {
    unsigned shift = 0;
    unsigned mask = 0;
    std::size_t width = 0;  // Copied whatever the choice, so that the loop is predictable.
    std::array<Spelling, kChoices> spellings;
  };

  // From one spelling to the next: aligned, and with room for a loose copy to run on.
  static std::size_t stride(const Group& group) {
    return (group.width / kCopySlack + 2) * kCopySlack;
  }

  // Each varying vertex doubles the choices spelled so far: the copies get it, the others do not.
  template <class Token>
  void spell(Group& group, std::span<const Vertex> fixed, std::span<const Vertex> optional,
             const Token& token) {
    std::array<std::uint8_t, kChoices> picks{};
    std::size_t count = 1;
    char* const text = text_.data();
    const auto append = [&](Vertex v, std::size_t first) {
      const auto bytes = token(v);
      for (std::size_t i = first; i < count; ++i) {
        Spelling& spelling = group.spellings[picks[i]];
        copy_loosely(bytes, text + spelling.start + spelling.length);
        spelling.length += bytes.size();
      }
    };
    auto next = fixed.begin();
    for (const std::size_t bit : Members(group.mask)) {
      for (; next != fixed.end() && *next < optional[bit]; ++next) append(*next, 0);
      for (std::size_t i = 0; i < count; ++i) {
        const Spelling without = group.spellings[picks[i]];
        const Spelling with = {without.start + count * stride(group), without.length};
        picks[count + i] = picks[i] | 1 << bit;
        group.spellings[picks[count + i]] = with;
        copy_loosely({text + without.start, group.width}, text + with.start);
      }
      count *= 2;
      append(optional[bit], count / 2);
    }
    for (; next != fixed.end(); ++next) append(*next, 0);
  }

  std::vector<Vertex> fixed_;
  std::vector<Group> groups_;
  std::vector<char> text_;
  std::size_t longest_ = 0;
};

}  // namespace parmce
