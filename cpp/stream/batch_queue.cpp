#include "stream/batch_queue.hpp"

#include <algorithm>
#include <utility>

namespace parmce {

void BatchQueue::start_at(std::uint64_t rows, double clock, std::uint64_t stragglers) {
  freed_ = next_ = cut_ = rows;
  clock_ = {.time = clock};
  batch_time_ = query_.batch_time(clock);
  stragglers_.count = stragglers;
}

void BatchQueue::push(const StreamRow& row) {
  if (row.time > clock_.time) {
    const double batch_time = query_.batch_time(row.time);
    if (query_.every && batch_time > batch_time_ && clock_.time != kNoTime) close();
    batch_time_ = batch_time;
    clock_ = {end() + 1, row.line, row.time};
  }
  if (row.time != kNoTime && row.sees_an_edge()) watch(row);
  rows_.push_back(row);
  if (end() - cut_ == query_.batch_rows) close();
}

void BatchQueue::watch(const StreamRow& row) {
  if (stragglers_.in_a_row == Stragglers::kMostInARow) return;
  const auto is_too_late = [&] {
    if (query_.window) return query_.expiry(row.time) <= clock_.time;
    return query_.every && query_.batch_time(row.time) < batch_time_;
  };
  if (row.time == clock_.time || !is_too_late()) {
    stragglers_.in_a_row = 0;
    return;
  }
  ++stragglers_.count;
  ++stragglers_.in_a_row;
  stragglers_.last = {{end() + 1, row.line, row.time}, clock_};
  if (stragglers_.first.straggler.row == 0) stragglers_.first = stragglers_.last;
}

void BatchQueue::close() {
  if (cut_ == end()) return;
  cuts_.push_back({end(), clock_.time});
  cut_ = end();
}

void BatchQueue::keep(std::uint64_t rows) {
  while (next_cut_ != 0 && cuts_[next_cut_ - 1].rows > rows) --next_cut_;
  next_ = rows;
  if (next_ - freed_ < waiting_rows()) return;  // So that a row is moved once, on average.
  rows_.erase(rows_.begin(), rows_.begin() + (next_ - freed_));
  freed_ = next_;
  cuts_.erase(cuts_.begin(), cuts_.begin() + std::exchange(next_cut_, 0));
}

void BatchQueue::cut_off(std::uint64_t rows) {
  rows_.resize(std::clamp(rows, next_, end()) - freed_);
  while (has_batch() && cuts_.back().rows > end()) cuts_.pop_back();
  cut_ = has_batch() ? cuts_.back().rows : next_;
  clock_ = {.time = has_batch() ? cuts_.back().clock : kNoTime};
  for (const StreamRow& row : std::span(rows_).last(end() - cut_)) {
    clock_.time = std::max(clock_.time, row.time);
  }
  close();
}

}  // namespace parmce
