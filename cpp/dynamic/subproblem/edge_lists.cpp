#include "dynamic/subproblem/edge_lists.hpp"

namespace parmce {
namespace {

// The vertices of a subproblem. The lists have no repeats and are disjoint, except that a subsumer
// may also be a candidate or excluded.
struct Vertices {
  std::vector<Vertex> clique;
  std::vector<Vertex> candidates;
  std::vector<Vertex> excluded;
  // Vertices that would own any clique that they subsume, being smaller than the edge's other end.
  // They are excluded too, by their edges on the side that has the edge.
  std::vector<Vertex> subsumers;
};

Vertices vertices_of(const Neighborhood& around, SubproblemSet which, VertexWords& table) {
  Vertices own;
  for (const CommonNeighbor& neighbor : around.common) {
    if ((neighbor.candidate_in & which) != 0) {
      own.candidates.push_back(neighbor.vertex);
    } else if (which == kHolding) {
      own.excluded.push_back(neighbor.vertex);
    }
  }
  std::ranges::sort(own.candidates);
  if (which == kHolding) {
    own.clique = {around.edge.low, around.edge.high};
    return own;
  }
  const std::size_t end = which == kSubsumedAt[0] ? 0 : 1;
  const Runs& outer = around.outer[end];
  own.clique = {around.end(end)};
  const auto is_candidate = table.as<bool>();
  is_candidate.set(outer.all, false);
  is_candidate.set(own.candidates, true);
  for (const Link link : {Link::kKept, Link::kDeleted, Link::kInserted}) {
    for (const Vertex v : outer.run(link)) {
      if (is_edge(link, other(around.side)) && !is_candidate[v]) own.excluded.push_back(v);
      if (is_edge(link, around.side) && v < around.end(1 - end)) own.subsumers.push_back(v);
    }
  }
  return own;
}

}  // namespace

Lists edge_lists(const Neighborhood& around, SubproblemSet which, const ChangingGraph& graph,
                 VertexWords& table, const StopFlag& stop) {
  Vertices own = vertices_of(around, which, table);
  const std::size_t columns = own.candidates.size();
  std::vector<Vertex> vertices = own.candidates;
  vertices.insert(vertices.end(), own.excluded.begin(), own.excluded.end());
  Lists lists{std::move(own.clique), std::move(own.candidates), 0, nullptr, {}};
  std::vector<std::vector<RowNumber>> adjacent(columns);

  const auto place = table.as<Vertex>();
  const auto add_rows = [&](std::span<const Vertex> members, Side side) {
    for (std::size_t i = 0; i < members.size(); ++i) place.set(members[i], i);
    const auto is_member = [&](Vertex v) {
      return place[v] < members.size() && members[place[v]] == v;
    };
    for (RowNumber column = 0; column < columns; ++column) {
      stop.check();
      const NeighborList& list = graph[vertices[column]];
      const auto join = [&](Vertex v, Link link) {
        const RowNumber row = lists.rows + place[v];
        adjacent[column].push_back(row);
        if (row >= columns || link == Link::kKept) return;
        if (around.bars(which, vertices[column], v)) lists.barred.emplace_back(column, row);
      };
      if (list.degree(side) <= kEntriesPerLookup * members.size()) {
        for (const Link link : {Link::kKept, only_on(side)}) {
          for (const Vertex v : list.run(link)) {
            if (is_member(v)) join(v, link);
          }
        }
        continue;
      }
      for (const Vertex v : members) {
        if (const Link link = list.link(v); is_edge(link, side)) join(v, link);
      }
    }
    lists.rows += members.size();
  };
  add_rows(vertices, which == kHolding ? around.side : other(around.side));
  add_rows(own.subsumers, around.side);

  auto neighbors = std::make_shared<Adjacency>();
  for (std::vector<RowNumber>& rows : adjacent) {
    stop.check();
    std::ranges::sort(rows);
    neighbors->targets.insert(neighbors->targets.end(), rows.begin(), rows.end());
    neighbors->offsets.push_back(neighbors->targets.size());
    rows = std::vector<RowNumber>();
  }
  std::ranges::sort(lists.barred);
  lists.neighbors = std::move(neighbors);
  return lists;
}

}  // namespace parmce
