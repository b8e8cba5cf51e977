#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "dynamic/graph/changing_graph.hpp"

namespace parmce {

// A sliding time window: when each edge was last seen, and which edges have expired. Each change
// goes into an undo log, and can be undone until `keep` makes it final.
class Window {
 public:
  bool is_empty() const { return last_seen_.empty(); }
  double last_seen(Edge edge) const { return last_seen_.at(key(edge)); }

  void see(Edge edge, double time);
  void forget(Edge edge);
  // Forgets and returns an edge that was last seen at or before `time`, if there is one.
  std::optional<Edge> expire_one(double time);

  std::size_t log_size() const { return undo_log_.size(); }  // The changes since the last `keep`.
  // Makes the first `kept` changes in the log final, and undoes the rest.
  void keep(std::size_t kept);

  // A copy in which vertex v becomes `numbers[v]`. The undo log must be empty.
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
  // A lazy min-heap: an edge's key may be earlier than its last-seen time, and is corrected when it
  // reaches the top. Forgotten edges stay in the heap until then too.
  std::vector<Seen> heap_;
  std::vector<Seen> undo_log_;  // The time that each change replaced; kNoTime if the edge was new.
};

}  // namespace parmce
