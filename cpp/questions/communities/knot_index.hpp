#pragma once

#include <optional>

#include "base/threads/stop.hpp"
#include "questions/communities/classes.hpp"
#include "questions/communities/cluster.hpp"
#include "questions/communities/marks.hpp"

namespace parmce {

// Finds a knot whose stem lies within a clique. Stems are sorted as they grew in the search, so
// this retraces its branches.
class KnotIndex {
 public:
  KnotIndex(std::span<const Cluster> clusters, const StopFlag& stop);

  std::span<const Classes::Id> knots() const { return knots_; }

  // Always the same for the same members in the same order. It is quickest if the clique's root
  // comes early. `marks` has its members.
  std::optional<Classes::Id> knot_within(std::span<const Vertex> clique, const Marks& marks) const;

 private:
  std::span<const Cluster> clusters_;
  std::vector<Classes::Id> knots_;
};

}  // namespace parmce
