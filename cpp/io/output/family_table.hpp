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
      group.width = (group.width + kStride - 1) / kStride * kStride;
      group.offset = used;
      used += kChoices * (group.width + kStride);
      if (text_.size() < used) text_.resize(2 * used);
      spell(group, own, optional, token);
    }
  }

  // The room that `write` needs.
  std::size_t room() const { return longest_ + kStride; }

  char* write(Word choice, char* out) const {
    const char* const text = text_.data();
    for (const Group& group : groups_) {
      const std::size_t pick = choice >> group.shift & group.mask;
      const std::size_t length = group.lengths[pick];
      copy_strides(text + group.place(pick), group.width, out);
      out += length;
    }
    return out;
  }

 private:
  static constexpr std::size_t kChoices = 16;
  static constexpr std::size_t kStride = 32;

  struct Group {
    unsigned shift = 0;
    unsigned mask = 0;
    std::size_t width = 0;  // Copied whatever the choice, so that the loop is predictable.
    std::size_t offset = 0;
    std::array<std::size_t, kChoices> lengths{};

    std::size_t place(std::size_t pick) const { return offset + pick * (width + kStride); }
  };

  static void copy_strides(const char* from, std::size_t bytes, char* to) {
    std::size_t done = 0;
    do {
      std::memcpy(to + done, from + done, kStride);
    } while ((done += kStride) < bytes);
  }

  // Each varying vertex doubles the choices spelled so far: the copies get it, the others do not.
  template <class Token>
  void spell(Group& group, std::span<const Vertex> fixed, std::span<const Vertex> optional,
             const Token& token) {
    std::array<std::uint8_t, kChoices> picks{};
    std::size_t count = 1;
    const auto append = [&](Vertex v, std::size_t first) {
      const auto bytes = token(v);
      for (std::size_t i = first; i < count; ++i) {
        std::size_t& length = group.lengths[picks[i]];
        copy_loosely(bytes, &text_[group.place(picks[i]) + length]);
        length += bytes.size();
      }
    };
    auto next = fixed.begin();
    for (const std::size_t bit : Members(group.mask)) {
      for (; next != fixed.end() && *next < optional[bit]; ++next) append(*next, 0);
      for (std::size_t i = 0; i < count; ++i) {
        const std::size_t pick = picks[count + i] = picks[i] | 1 << bit;
        copy_strides(&text_[group.place(picks[i])], group.width, &text_[group.place(pick)]);
        group.lengths[pick] = group.lengths[picks[i]];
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
