#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "stream/edge_times.hpp"

namespace parmce {

// A sliding time window: when each edge was last seen, and which is the oldest. Each change goes
// into an undo log, and can be undone until `keep` makes it final.
class Window {
 public:
  bool is_empty() const { return last_seen_.size() == 0; }
  double last_seen(Edge edge) const { return last_seen_[edge]; }  // Or kNoTime.
  [[gnu::always_inline]] void prefetch(Edge edge) const { last_seen_.prefetch(edge); }

  void see(Edge edge, double time);
  void forget(Edge edge);

  // The edge that was seen longest ago, if is_due(that time). Earlier times must be due too.
  template <class IsDue>
  std::optional<TimedEdge> oldest(const IsDue& is_due) {
    while (!in_order_.empty() || !others_.empty()) {
      const TimedEdge entry = front_is_in_order() ? in_order_.front() : others_.front();
      if (!is_due(entry.time)) break;
      const double time = last_seen_[entry.edge];
      if (time == entry.time) return entry;
      pop();
      if (time != kNoTime) push({time, entry.edge});
    }
    return std::nullopt;
  }

  std::size_t log_size() const { return undo_log_.size(); }  // The changes since the last `keep`.
  // Makes the first `kept` changes in the log final, and undoes the rest.
  void keep(std::size_t kept);

  // A copy in which vertex v becomes `numbers[v]`. The undo log must be empty.
  Window renumbered(const std::vector<Vertex>& numbers) const;

 private:
  bool front_is_in_order() const {
    return others_.empty() ||
           (!in_order_.empty() && in_order_.front().time <= others_.front().time);
  }
  void push(TimedEdge entry);
  void pop();
  void queue_anew();

  EdgeTimes last_seen_;
  // A lazy priority queue: an entry may be earlier than its edge's last-seen time, or its edge may
  // be gone, which shows when it reaches the front. Most entries come in order, and need no heap.
  std::deque<TimedEdge> in_order_;
  std::vector<TimedEdge> others_;    // A heap.
  std::vector<TimedEdge> undo_log_;  // The time that each change replaced.
};

}  // namespace parmce
