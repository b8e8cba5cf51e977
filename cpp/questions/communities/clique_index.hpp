#pragma once

#include <optional>

#include "base/memory/buffer.hpp"
#include "base/threads/stop.hpp"
#include "questions/communities/classes.hpp"
#include "questions/communities/cluster.hpp"
#include "questions/communities/marks.hpp"

namespace parmce {

// Finds the cluster that lists a clique. A slot has a cluster's number, and in the bits that this
// leaves some of the clique's hash. The clique itself is then compared in full.
class CliqueIndex {
 public:
  CliqueIndex(std::span<const Cluster> clusters, const StopFlag& stop);

  // `marks` has its members.
  std::optional<Classes::Id> cluster_of(std::span<const Vertex> clique, const Marks& marks) const;

 private:
  std::size_t place_of(Word hash) const;
  void insert(Classes::Id cluster, std::vector<Word>& hashes);

  std::span<const Cluster> clusters_;
  std::uint32_t id_mask_;
  Buffer<std::uint32_t> slots_;  // Numbers are from 1.
};

}  // namespace parmce
