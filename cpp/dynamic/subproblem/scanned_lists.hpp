#pragma once

#include "dynamic/subproblem/neighborhood.hpp"
#include "dynamic/subproblem/vertex_filter.hpp"
#include "dynamic/subproblem/vertex_words.hpp"

namespace parmce {

// The lists that a neighbourhood's rows are made from, with each vertex given as its cell in a
// VertexWords. A list may lack the vertices that cannot affect a row, and a column's may repeat
// one.
class ScannedLists {
 public:
  ScannedLists(const ChangingGraph& graph, VertexFilter& filter) : graph_(graph), filter_(filter) {}

  // Returns the cost of this and of scanning the lists once, in list entries.
  std::size_t fill(const Neighborhood& around, const Tuning& tuning);

  std::size_t rows() const { return common.size() + outer[0].all.size() + outer[1].all.size(); }
  std::size_t cells() const { return is_local_ ? slots_.size() : graph_.numbers(); }
  Vertex vertex_of(Vertex cell) const { return is_local_ ? slots_[cell] : cell; }

  Buffer<Vertex> common;      // As Neighborhood::common.
  std::vector<Runs> columns;  // Each column's neighbours.
  std::array<Runs, 2> outer;  // As Neighborhood::outer.

 private:
  Runs look_up_rows(const NeighborList& list, Vertex* out);
  Vertex* filter_columns(Vertex* out, std::size_t entries, const Tuning& tuning);
  void renumber(std::span<Vertex> in_columns, std::span<Vertex> in_outer);

  const ChangingGraph& graph_;
  VertexFilter& filter_;
  bool is_local_ = false;
  Buffer<Vertex> entries_;
  std::vector<const Vertex*> lines_;
  std::vector<Vertex> changed_;
  Buffer<Vertex> slots_;
};

}  // namespace parmce
