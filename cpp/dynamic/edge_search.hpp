// The subproblems of one changed edge.
//
// Take either side of a batch, and call an edge lost if only that side has it, and gained if only
// the other has. A clique that is maximal on this side and not on the other either
//   holds a lost edge, and belongs to the first one that it holds; or
//   is subsumed: some vertex w is adjacent to all of it on the other side, and so has a gained edge
//   to a member u. It belongs to the least such w, and then the least such u; or
//   is a lone vertex, which is left to the caller.
// So each is found exactly once, and nothing needs to be stored to remove repeats.
#pragma once

#include <optional>

#include "base/zeroed.hpp"
#include "dynamic/changing_graph.hpp"
#include "search/searcher.hpp"

namespace parmce {

// One thread's scratch space. Its tables span all vertices, so keep it from batch to batch.
class alignas(128) EdgeSearch {
 public:
  explicit EdgeSearch(const ChangingGraph& graph) : graph_(graph) {}

  // Finds the maximal cliques of `side` that hold the lost edge `edge`, and no earlier one.
  void holding(Edge edge, Side side, Task& task);

  // Finds the subsumed cliques of `side` that belong to the gained edge `edge`, either way round.
  void subsumed(Edge edge, Side side, Task& task);

 private:
  struct CommonNeighbor {
    Vertex vertex;
    Link to_low;
    Link to_high;
  };

  void intersect(Edge edge, Side side);
  void subsumed_by(Vertex w, Vertex u);
  void start();
  std::size_t scan_cost() const;
  bool any_covers(std::span<const Vertex> vertices, Vertex below, Side side, std::size_t budget);
  void add_row(Vertex v);
  void add_candidate_rows();
  void add_neighbor_rows(Vertex u);
  void add_rival_rows(Vertex w, Vertex u);
  std::span<RowNumber> find_rows(const NeighborList& list, Link link);
  void link_rows(std::optional<Edge> owner);
  void par_ttt_exclude_edges(std::span<const Vertex> clique);

  const ChangingGraph& graph_;
  Side side_ = Side::kBefore;
  Task* task_ = nullptr;
  std::size_t work_ = 0;  // In list entries scanned.

  std::vector<CommonNeighbor> common_;
  std::vector<Vertex> candidates_;
  std::vector<Vertex> excluded_;

  // The vertex of each row, candidates first, and the way back: row + 1, or 0.
  std::vector<Vertex> row_vertices_;
  Zeroed<RowNumber> row_of_{0};
  std::size_t table_size_ = 0;
  // The rows from this one on are of vertices that join the clique on the other side only.
  std::size_t own_side_rows_ = 0;
  // A rival could subsume a clique ahead of w. It gets a second row, for its edges on the other
  // side; this has that row's number for each first row, or 0.
  std::vector<RowNumber> rival_row_;
  std::size_t rows_ = 0;

  // For each candidate, back to back, the rows that are adjacent to it.
  Buffer<RowNumber> links_;
  std::size_t link_count_ = 0;
  std::vector<std::size_t> link_ends_;
  std::vector<std::pair<RowNumber, RowNumber>> barred_;
};

}  // namespace parmce
