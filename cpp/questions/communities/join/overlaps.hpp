#pragma once

#include "questions/communities/clique_group.hpp"
#include "questions/communities/join/membership.hpp"

namespace parmce {

// The overlaps of one clique group. An overlap is k - 1 or more of its vertices that one other set
// of the union-find may have too. Whatever a clique shares with an adjacent clique of another set
// lies within an overlap, so a clique with fewer than k - 1 vertices in each needs no search.
//
// Not thread-safe: make one for each thread.
class Overlaps {
 public:
  Overlaps(std::size_t k, UnionFind& sets) : k_(k), sets_(sets) {}

  // Without `lists`, all the other sets are treated as one. With them, each listed set gives an
  // overlap of its own, even if it has since merged with another.
  void find(const CliqueGroup& group, UnionFind::Id own_set, const Membership& membership,
            const MembershipLists* lists);

  std::size_t size() const { return overlaps_.size(); }
  bool involves(Word choice) const;  // Whether a clique has k - 1 vertices in some overlap.
  void members_of(std::size_t overlap, std::vector<Vertex>& members) const;  // For a knot.

 private:
  // A set, and a vertex that it has. The vertex is given by its index in `CliqueGroup::vertices`.
  using Entry = std::pair<UnionFind::Id, Vertex>;

  struct Overlap {
    std::span<const Entry> entries;  // Its vertices, besides `in_any_set_`.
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
  // Vertices whose other sets are unknown, and which therefore belong to every overlap.
  std::vector<Entry> in_any_set_;
  std::vector<Entry> in_listed_sets_;
  std::vector<Overlap> overlaps_;
};

}  // namespace parmce
