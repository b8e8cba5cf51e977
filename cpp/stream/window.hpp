#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "dynamic/graph/changing_graph.hpp"

namespace parmce {

// When each edge of a graph was last seen. Its steps can be undone until they are confirmed.
class Window {
 public:
  bool is_empty() const { return last_seen_.empty(); }
  double last_seen(Edge edge) const { return last_seen_.at(key(edge)); }

  void see(Edge edge, double time);
  void forget(Edge edge);
  // Forgets and returns an edge that was last seen at or before `time`, if there is one.
  std::optional<Edge> expire_one(double time);

  std::size_t log_size() const { return undo_log_.size(); }  // Since the last `keep`.
  // Undoes all but the first `steps`, and confirms those.
  void keep(std::size_t kept);

  // The same with vertex v as `numbers[v]`. All steps must have been confirmed.
  Window renumbered(const std::vector<Vertex>& numbers) const;

 private:
  struct Seen {
    double time;
    Edge edge;

    bool operator<(const Seen& other) const { return time > other.time; }  // The oldest on top.
  };

  static std::uint64_t key(Edge edge) { return std::uint64_t{edge.low} << 32 | edge.high; }
  static Edge edge_of(std::uint64_t key) { return {Vertex(key >> 32), Vertex(key)}; }

  void push(Seen seen);
  void rebuild_heap();

  std::unordered_map<std::uint64_t, double> last_seen_;
  // A heap with each edge at its time or an earlier one, which is put right when it comes to the
  // top. Edges that were forgotten linger there.
  std::vector<Seen> heap_;
  std::vector<Seen> undo_log_;  // The time that each replaced; kNoTime if the edge was new.
};

}  // namespace parmce
