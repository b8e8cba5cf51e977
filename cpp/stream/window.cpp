#include "stream/window.hpp"

namespace parmce {

void Window::see(Edge edge, double time) {
  const double before = last_seen_[edge];
  if (time <= before) return;
  undo_log_.push_back({before, edge});
  if (before == kNoTime) push({time, edge});
  last_seen_.set(edge, time);
}

void Window::forget(Edge edge) {
  const double before = last_seen_[edge];
  if (before == kNoTime) return;
  undo_log_.push_back({before, edge});
  last_seen_.erase(edge);
}

void Window::keep(std::size_t kept) {
  for (; undo_log_.size() > kept; undo_log_.pop_back()) {
    const TimedEdge before = undo_log_.back();
    if (before.time == kNoTime) {
      last_seen_.erase(before.edge);
    } else {
      last_seen_.set(before.edge, before.time);
      push(before);
    }
  }
  // Memory must follow the live edges, and not their peak or the entries that have gone stale.
  constexpr std::size_t kKeptLogRoom = 1 << 18;
  constexpr std::size_t kFewEdges = 1024;
  undo_log_.clear();
  if (undo_log_.capacity() > kKeptLogRoom) undo_log_.shrink_to_fit();
  last_seen_.shrink();
  if (in_order_.size() + others_.capacity() > 4 * (last_seen_.size() + kFewEdges)) queue_anew();
}

Window Window::renumbered(const std::vector<Vertex>& numbers) const {
  Window copy;
  for (const auto& [time, edge] : last_seen_.all()) {
    copy.last_seen_.set({numbers[edge.low], numbers[edge.high]}, time);
  }
  copy.queue_anew();
  return copy;
}

void Window::push(TimedEdge entry) {
  if (in_order_.empty() || in_order_.back().time <= entry.time) return in_order_.push_back(entry);
  others_.push_back(entry);
  std::ranges::push_heap(others_, std::greater(), &TimedEdge::time);
}

void Window::pop() {
  constexpr std::size_t kEntriesAhead = 16;
  if (front_is_in_order()) {
    in_order_.pop_front();
    if (in_order_.size() > kEntriesAhead) prefetch(in_order_[kEntriesAhead].edge);
  } else {
    std::ranges::pop_heap(others_, std::greater(), &TimedEdge::time);
    others_.pop_back();
  }
}

void Window::queue_anew() {
  std::vector<TimedEdge> all = last_seen_.all();
  std::ranges::sort(all, {}, &TimedEdge::time);
  in_order_ = std::deque(all.begin(), all.end());
  others_ = std::vector<TimedEdge>();
}

}  // namespace parmce
