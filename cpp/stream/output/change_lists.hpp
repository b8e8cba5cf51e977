#pragma once

#include <array>

#include "dynamic/cliques/clique_list.hpp"
#include "stream/stream.hpp"

namespace parmce {

struct CliqueChange {
  std::vector<std::span<Vertex>> new_cliques;
  std::vector<std::span<Vertex>> gone_cliques;
  std::vector<Vertex> members;  // Of any of them, each once.
  std::array<std::unique_ptr<CliqueList>, 2> storage;
};

// A stream's changes in memory, a batch a call.
class ChangeLists {
 public:
  explicit ChangeLists(Stream& stream) : stream_(stream) {}

  // Runs the next batch, if there is one. Call it inside an arena.
  CliqueChange run(const StopFlag& stop);

  // Sorts each clique's members in an `order`, which lists places in `change.members`.
  void sort_members(CliqueChange& change, std::span<const Vertex> order, void (*tick)());

 private:
  Stream& stream_;
  std::vector<Vertex> place_;  // Of each member of the last change; anything for other vertices.
};

}  // namespace parmce
