#pragma once

#include "base/sink.hpp"

namespace parmce {

// All the vertices of a family's cliques, in the order in which they are written. So no clique
// needs sorting. Not thread-safe: make one for each thread.
class FamilyMembers {
 public:
  struct Member {
    Vertex vertex;
    Word bit;  // The cliques whose choice has it hold this vertex. With 0, all do.

    bool is_in(Word choice) const { return (bit & ~choice) == 0; }
  };

  // `less` orders the vertices. It lasts until the next call, or as long as the family does.
  template <class Less>
  void load(const CliqueFamily& family, const Less& less) {
    if (merge(family, less)) return;
    std::array<Vertex, kWordBits> optional;
    const std::span sorted(optional.begin(),
                           std::ranges::copy(family.optional, optional.begin()).out);
    moved_choices_.assign(family.choices.begin(), family.choices.end());
    sort_optional(sorted, moved_choices_, less);
    merge({family.shared, sorted, moved_choices_}, less);
  }

  std::span<const Member> members() const { return members_; }  // Their bits ascend.
  std::span<const Word> choices() const { return choices_; }

  void append_clique(Word choice, std::vector<Vertex>& list) const {
    std::size_t size = list.size();
    list.resize(size + members_.size());
    for (const Member& member : members_) {
      list[size] = member.vertex;
      size += member.is_in(choice);
    }
    list.resize(size);
  }

 private:
  // Returns false if the optional vertices are out of order.
  template <class Less>
  bool merge(const CliqueFamily& family, const Less& less) {
    choices_ = family.choices;
    Word always = ~Word{0};
    Word used = 0;
    for (const Word choice : choices_) always &= choice, used |= choice;
    shared_.assign(family.shared.begin(), family.shared.end());
    std::ranges::sort(shared_, less);
    if (room_.size() < shared_.size() + kWordBits) room_.resize(shared_.size() + kWordBits);
    Member* next = room_.data();
    auto shared = shared_.begin();
    Vertex previous = kNoVertex;
    for (const std::size_t i : Members(used)) {
      const Vertex v = family.optional[i];
      if (previous != kNoVertex && !less(previous, v)) return false;
      for (; shared != shared_.end() && less(*shared, v); ++shared) *next++ = {*shared, 0};
      *next++ = {previous = v, bit_of(i) & ~always};
    }
    for (; shared != shared_.end(); ++shared) *next++ = {*shared, 0};
    members_ = {room_.data(), next};
    return true;
  }

  std::vector<Vertex> shared_;
  std::vector<Member> room_;
  std::vector<Word> moved_choices_;
  std::span<const Member> members_;
  std::span<const Word> choices_;
};

}  // namespace parmce
