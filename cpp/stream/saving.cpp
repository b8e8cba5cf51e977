#include "stream/saving.hpp"

namespace parmce {

SavedTimes times_of(const Stream& stream, const Snapshot& snapshot, const StopFlag& stop) {
  SavedTimes times;
  const double clock = stream.totals().clock;
  if (stream.query().window && stream.query().in_order && clock != kNoTime) times.clock = clock;
  if (stream.window().is_empty()) return times;
  const std::vector<Vertex>& vertices = snapshot.vertices;
  for (Vertex u = 0; u < vertices.size(); ++u) {
    stop.check();
    for (const Vertex v : snapshot.graph.neighbors[u]) {
      if (u < v) times.last_seen.push_back(stream.window().last_seen({vertices[u], vertices[v]}));
    }
  }
  return times;
}

std::uint64_t estimate_saved_bytes(const Stream& stream) {
  constexpr std::uint64_t kTimeBytes = 25;
  const std::uint64_t vertices = stream.labels().size();
  if (vertices == 0) return 0;
  const std::uint64_t edges = std::min<std::uint64_t>(
      stream.graph().edge_count() + stream.queue().waiting_rows(), vertices * vertices / 2);
  // Allow 1.5 times the mean label, for quotes, and for hubs whose labels are longer than the mean.
  const std::uint64_t label_bytes = 2 + 3 * stream.labels().text_bytes() / (2 * vertices);
  return (vertices + 2 * edges) * label_bytes + (stream.query().window ? edges * kTimeBytes : 0);
}

void send_as_rows(const Stream& stream, const std::function<std::string_view(Vertex)>& label_of,
                  const std::function<void(RowBlock)>& send) {
  const ChangingGraph& graph = stream.graph();
  RowBlock rows;
  const auto add = [&](RowAction action, Vertex u, Vertex v) {
    rows.push_back(action, label_of(u), label_of(v));
    rows.times.push_back(stream.window().last_seen({u, v}));
    if (rows.size() == kReplayRows) send(std::exchange(rows, {}));
  };
  for (Vertex u = 0; u < graph.numbers(); ++u) {
    const auto neighbors = graph[u].run(Link::kKept);
    if (neighbors.empty() && graph.has_vertex(u)) add(RowAction::kDeclare, u, u);
    for (const Vertex v : neighbors) stream.window().prefetch({u, v});
    for (const Vertex v : neighbors) {
      if (u < v) add(RowAction::kInsert, u, v);
    }
  }
  if (rows.size() != 0) send(std::move(rows));
}

}  // namespace parmce
