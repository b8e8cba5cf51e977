#include "questions/communities/join/overlaps.hpp"

namespace parmce {

void Overlaps::find(const CliqueGroup& group, UnionFind::Id own_set, const Membership& membership,
                    const MembershipLists* lists) {
  group_ = &group;
  in_any_set_.clear();
  in_listed_sets_.clear();
  overlaps_.clear();
  const UnionFind::Id own_root = sets_.find(own_set);
  const auto add_entries = [&](Vertex place) {
    const Vertex v = group.vertices[place];
    if (!membership.is_in_other_set(v, own_set)) return;
    if (lists == nullptr || lists->is_truncated(lists->of(v))) {
      in_any_set_.emplace_back(own_set, place);
      return;
    }
    for (const MembershipLists::Link* link = lists->of(v); link != nullptr; link = link->next) {
      if (sets_.find(link->set) != own_root) in_listed_sets_.emplace_back(link->set, place);
    }
  };
  for (Vertex place = 0; place < group.shared_count; ++place) add_entries(place);
  for (const std::size_t i : Members(group.used)) add_entries(group.shared_count + i);

  Overlap with_any_set = extended({}, in_any_set_);
  with_any_set.entries = {};
  if (is_large_enough(with_any_set, group.used)) overlaps_.push_back(with_any_set);
  std::ranges::sort(in_listed_sets_);
  for (auto first = in_listed_sets_.begin(); first != in_listed_sets_.end();) {
    const auto end = std::find_if(first, in_listed_sets_.end(),
                                  [&](Entry other) { return other.first != first->first; });
    const Overlap overlap = extended(with_any_set, {std::exchange(first, end), end});
    if (is_large_enough(overlap, group.used)) overlaps_.push_back(overlap);
  }
}

Overlaps::Overlap Overlaps::extended(Overlap overlap, std::span<const Entry> entries) const {
  overlap.entries = entries;
  for (const auto& [set, place] : entries) {
    if (place < group_->shared_count) {
      ++overlap.shared;
    } else {
      overlap.optional |= bit_of(place - group_->shared_count);
    }
  }
  return overlap;
}

bool Overlaps::involves(Word choice) const {
  return std::ranges::any_of(overlaps_,
                             [&](const Overlap& each) { return is_large_enough(each, choice); });
}

void Overlaps::members_of(std::size_t overlap, std::vector<Vertex>& members) const {
  members.clear();
  for (const auto entries : {std::span(in_any_set_), overlaps_[overlap].entries}) {
    for (const auto& [set, place] : entries) members.push_back(group_->vertices[place]);
  }
}

}  // namespace parmce
