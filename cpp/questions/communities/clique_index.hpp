#pragma once

#include "base/buffer.hpp"
#include "base/stop.hpp"
#include "questions/communities/classes.hpp"
#include "questions/communities/cluster.hpp"
#include "questions/communities/marks.hpp"

namespace parmce {

// Finds the cluster that holds a clique. A slot has a cluster's number, and in the bits that this
// leaves some of the clique's hash. The clique itself is then compared in full.
class CliqueIndex {
 public:
  CliqueIndex(std::span<const Cluster> clusters, std::uint64_t cliques, const StopFlag& stop);

  // It must be one of the cliques. `marks` is room for the call, for any vertex.
  Classes::Id cluster_of(std::span<const Vertex> clique, Marks& marks) const;

 private:
  std::size_t place_of(Word hash) const;
  void insert(Classes::Id cluster, std::vector<Word>& hashes);

  std::span<const Cluster> clusters_;
  std::uint32_t id_mask_;
  Buffer<std::uint32_t> slots_;  // Numbers are from 1.
};

}  // namespace parmce
