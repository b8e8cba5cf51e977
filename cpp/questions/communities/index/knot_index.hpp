#pragma once

#include <optional>

#include "base/threads/stop.hpp"
#include "questions/communities/clique_group.hpp"
#include "questions/communities/index/marks.hpp"
#include "questions/communities/union_find.hpp"

namespace parmce {

// Finds a knot whose stem lies within a clique. Stems are sorted as they grew in the search, so
// this retraces its branches.
class KnotIndex {
 public:
  KnotIndex(std::span<const CliqueGroup> groups, const StopFlag& stop);

  std::span<const UnionFind::Id> knots() const { return knots_; }

  // Always the same for the same members in the same order. It is quickest if the clique's root
  // comes early. `marks` has its members.
  std::optional<UnionFind::Id> knot_within(std::span<const Vertex> clique,
                                           const Marks& marks) const;

 private:
  std::span<const CliqueGroup> groups_;
  std::vector<UnionFind::Id> knots_;
};

}  // namespace parmce
