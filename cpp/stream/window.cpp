#include "stream/window.hpp"

#include "io/rows.hpp"

namespace parmce {

void Window::see(Edge edge, double time) {
  double& last_seen = last_seen_.try_emplace(key(edge), kNoTime).first->second;
  if (time <= last_seen) return;
  undo_log_.push_back({last_seen, edge});
  if (std::exchange(last_seen, time) == kNoTime) push({time, edge});
}

void Window::forget(Edge edge) {
  const auto entry = last_seen_.find(key(edge));
  if (entry == last_seen_.end()) return;
  undo_log_.push_back({entry->second, edge});
  last_seen_.erase(entry);
}

std::optional<Edge> Window::expire_one(double time) {
  while (!heap_.empty() && heap_.front().time <= time) {
    const Edge edge = heap_.front().edge;
    const auto entry = last_seen_.find(key(edge));
    const bool expires = entry != last_seen_.end() && entry->second <= time;
    if (expires) undo_log_.push_back({entry->second, edge});
    std::pop_heap(heap_.begin(), heap_.end());
    heap_.pop_back();
    if (expires) {
      last_seen_.erase(entry);
      return edge;
    }
    if (entry != last_seen_.end()) push({entry->second, edge});
  }
  return std::nullopt;
}

void Window::keep(std::size_t kept) {
  for (; undo_log_.size() > kept; undo_log_.pop_back()) {
    const Seen before = undo_log_.back();
    if (before.time == kNoTime) {
      last_seen_.erase(key(before.edge));
    } else {
      last_seen_[key(before.edge)] = before.time;
      push(before);
    }
  }
  undo_log_ = std::vector<Seen>();
  // Shrink when spare capacity and stale heap entries exceed a few times the number of live edges.
  constexpr std::size_t kFewEdges = 1024;
  const std::size_t most = 4 * (last_seen_.size() + kFewEdges);
  if (heap_.capacity() > most) rebuild_heap();
  if (last_seen_.bucket_count() > most) last_seen_.rehash(0);
}

Window Window::renumbered(const std::vector<Vertex>& numbers) const {
  Window copy;
  copy.last_seen_.reserve(last_seen_.size());
  for (const auto& [old_key, time] : last_seen_) {
    const Edge edge = edge_of(old_key);
    copy.last_seen_.emplace(key({numbers[edge.low], numbers[edge.high]}), time);
  }
  copy.rebuild_heap();
  return copy;
}

void Window::push(Seen seen) {
  heap_.push_back(seen);
  std::push_heap(heap_.begin(), heap_.end());
}

void Window::rebuild_heap() {
  std::vector<Seen> all;
  all.reserve(last_seen_.size());
  for (const auto& [edge, time] : last_seen_) all.push_back({time, edge_of(edge)});
  std::make_heap(all.begin(), all.end());
  heap_ = std::move(all);
}

}  // namespace parmce
