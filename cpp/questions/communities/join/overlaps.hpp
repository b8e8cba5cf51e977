#pragma once

#include "questions/communities/clique_group.hpp"
#include "questions/communities/join/membership.hpp"

namespace parmce {

// A contest is k - 1 or more vertices of a cluster that one other class may have too. Whatever a
// clique shares with a neighbour of another class lies within one. One serves one thread.
class Overlaps {
 public:
  Overlaps(std::size_t k, UnionFind& sets) : k_(k), sets_(sets) {}

  // Without `lists`, all other classes count as one. With them, any part of a class that has a
  // name counts alone.
  void find(const CliqueGroup& group, UnionFind::Id own_set, const Membership& membership,
            const MembershipLists* lists);

  std::size_t size() const { return overlaps_.size(); }
  bool involves(Word choice) const;  // Whether a clique has k - 1 vertices of any.
  void members_of(std::size_t overlap, std::vector<Vertex>& members) const;  // For a knot.

 private:
  // A vertex that a class has. Its place counts the shared vertices, and then the optional ones.
  using Entry = std::pair<UnionFind::Id, Vertex>;

  struct Overlap {
    std::span<const Entry> entries;  // Besides those of anyone.
    std::size_t shared = 0;
    Word optional = 0;
  };

  Overlap extended(Overlap overlap, std::span<const Entry> entries) const;
  bool is_large_enough(const Overlap& overlap, Word choice) const {
    return overlap.shared + portable_popcount(overlap.optional & choice) + 1 >= k_;
  }

  std::size_t k_;
  UnionFind& sets_;
  const CliqueGroup* group_ = nullptr;
  std::vector<Entry> in_any_set_;  // Where the rivals are not named.
  std::vector<Entry> in_listed_sets_;
  std::vector<Overlap> overlaps_;
};

}  // namespace parmce
