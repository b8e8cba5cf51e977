#include "search/top/top_list.hpp"

#include <algorithm>

namespace parmce {

bool TopList::Entry::operator<(const Entry& other) const {
  if (score != other.score) return score > other.score;
  if (first_members != other.first_members) return first_members < other.first_members;
  const auto [own, others] = std::ranges::mismatch(members, other.members);
  return own != members.end() && others != other.members.end() && *own < *others;
}

const TopList::Entry* TopList::add(Weight score, std::span<const Vertex> members) {
  Entry& entry = entries_.emplace_back(Entry{score, {}, {members.begin(), members.end()}});
  std::copy_n(members.begin(), std::min(members.size(), entry.first_members.size()),
              entry.first_members.begin());
  if (entries_.size() != limit_) return nullptr;
  limit_ = count_ + count_ / 4 + 1;
  merge();
  return sorted_ == count_ ? &entries_.back() : nullptr;
}

void TopList::merge() {
  const auto added = entries_.begin() + static_cast<std::ptrdiff_t>(sorted_);
  std::sort(added, entries_.end());
  std::inplace_merge(entries_.begin(), added, entries_.end());
  const auto end = std::unique(entries_.begin(), entries_.end(),
                               [](const Entry& a, const Entry& b) { return !(a < b); });
  sorted_ = std::min<std::uint64_t>(end - entries_.begin(), count_);
  entries_.resize(sorted_);
}

std::vector<std::span<const Vertex>> TopList::ranking() {
  merge();
  std::vector<std::span<const Vertex>> cliques;
  cliques.reserve(sorted_);
  for (const Entry& entry : entries_) cliques.emplace_back(entry.members);
  return cliques;
}

}  // namespace parmce
