#pragma once

#include <optional>

#include "base/memory/buffer.hpp"
#include "base/threads/stop.hpp"
#include "graph/vertex_set.hpp"
#include "questions/communities/clique_group.hpp"
#include "questions/communities/union_find.hpp"

namespace parmce {

// A hash table, with linear probing, from a clique to the group that lists it. A slot holds only
// the group's id and, in the bits left over, a fingerprint of the clique. A match is then checked
// against the group itself.
class CliqueIndex {
 public:
  CliqueIndex(std::span<const CliqueGroup> groups, const StopFlag& stop);

  // `marks` must hold exactly the clique's members.
  std::optional<UnionFind::Id> group_of(std::span<const Vertex> clique,
                                        const VertexSet& marks) const;

 private:
  std::size_t place_of(Word hash) const;
  void insert(UnionFind::Id group, std::vector<Word>& hashes);

  std::span<const CliqueGroup> groups_;
  std::uint32_t id_mask_;
  Buffer<std::uint32_t> slots_;  // Ids are stored plus 1, so 0 is an empty slot.
};

}  // namespace parmce
