#pragma once

#include <optional>

#include "base/memory/buffer.hpp"
#include "base/threads/stop.hpp"
#include "questions/communities/clique_group.hpp"
#include "questions/communities/index/marks.hpp"
#include "questions/communities/union_find.hpp"

namespace parmce {

// Finds the cluster that lists a clique. A slot has a cluster's number, and in the bits that this
// leaves some of the clique's hash. The clique itself is then compared in full.
class CliqueIndex {
 public:
  CliqueIndex(std::span<const CliqueGroup> groups, const StopFlag& stop);

  // `marks` has its members.
  std::optional<UnionFind::Id> group_of(std::span<const Vertex> clique, const Marks& marks) const;

 private:
  std::size_t place_of(Word hash) const;
  void insert(UnionFind::Id group, std::vector<Word>& hashes);

  std::span<const CliqueGroup> groups_;
  std::uint32_t id_mask_;
  Buffer<std::uint32_t> slots_;  // Numbers are from 1.
};

}  // namespace parmce
