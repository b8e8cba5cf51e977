#pragma once

#include <optional>

#include "base/threads/stop.hpp"
#include "graph/vertex_set.hpp"
#include "questions/communities/clique_group.hpp"
#include "questions/communities/union_find.hpp"

namespace parmce {

// Finds a knot whose stem is a subset of a clique. A stem keeps its vertices in the order that the
// search took them, and the stems are sorted, so they can be walked like a trie.
class KnotIndex {
 public:
  KnotIndex(std::span<const CliqueGroup> groups, const StopFlag& stop);

  std::span<const UnionFind::Id> knots() const { return knots_; }

  // The same members in the same order always give the same knot. It is quickest if the clique's
  // lowest-ranked vertex comes early. `marks` must hold exactly the clique's members.
  std::optional<UnionFind::Id> knot_within(std::span<const Vertex> clique,
                                           const VertexSet& marks) const;

 private:
  std::span<const CliqueGroup> groups_;
  std::vector<UnionFind::Id> knots_;
};

}  // namespace parmce
