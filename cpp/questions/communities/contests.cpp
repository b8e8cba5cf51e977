#include "questions/communities/contests.hpp"

namespace parmce {

void Contests::find(const Cluster& cluster, Classes::Id own, const Owners& owners,
                    const OwnerLists* lists) {
  cluster_ = &cluster;
  of_anyone_.clear();
  named_.clear();
  contests_.clear();
  const Classes::Id own_now = classes_.find(own);
  const auto look_at = [&](Vertex place) {
    const Vertex v = cluster.vertices[place];
    if (!owners.has_rival(v, own)) return;
    if (lists == nullptr || lists->is_cut_short(lists->of(v))) {
      of_anyone_.emplace_back(own, place);
      return;
    }
    for (const OwnerLists::Link* link = lists->of(v); link != nullptr; link = link->next) {
      if (classes_.find(link->owner) != own_now) named_.emplace_back(link->owner, place);
    }
  };
  for (Vertex place = 0; place < cluster.shared_count; ++place) look_at(place);
  for (const std::size_t i : Members(cluster.used)) look_at(cluster.shared_count + i);

  Contest anyone = joined({}, of_anyone_);
  anyone.claims = {};
  if (is_enough(anyone, cluster.used)) contests_.push_back(anyone);
  std::ranges::sort(named_);
  for (auto first = named_.begin(); first != named_.end();) {
    const auto end =
        std::find_if(first, named_.end(), [&](Claim other) { return other.first != first->first; });
    const Contest contest = joined(anyone, {std::exchange(first, end), end});
    if (is_enough(contest, cluster.used)) contests_.push_back(contest);
  }
}

Contests::Contest Contests::joined(Contest contest, std::span<const Claim> claims) const {
  contest.claims = claims;
  for (const auto& [owner, place] : claims) {
    if (place < cluster_->shared_count) {
      ++contest.shared;
    } else {
      contest.optional |= bit_of(place - cluster_->shared_count);
    }
  }
  return contest;
}

bool Contests::involve(Word choice) const {
  return std::ranges::any_of(contests_,
                             [&](const Contest& each) { return is_enough(each, choice); });
}

void Contests::members_of(std::size_t contest, std::vector<Vertex>& members) const {
  members.clear();
  for (const auto claims : {std::span(of_anyone_), contests_[contest].claims}) {
    for (const auto& [owner, place] : claims) members.push_back(cluster_->vertices[place]);
  }
}

}  // namespace parmce
