#include "stream/time_order.hpp"

namespace parmce {

void TimeOrder::add(const RowBlock& block) {
  const auto entry = [&](std::string_view label) {
    labels_.make_room(1);
    return labels_.find_or_add(label, LabelIndex::hash(label), [] { return Vertex{0}; });
  };
  has_dates_ |= block.has_dates;
  for (std::size_t i = 0; i < block.size(); ++i) {
    const double time = block.times.at(i);
    const bool inherits = time == kNoTime && !rows_.empty();
    rows_.push_back({inherits ? double{rows_.back().time} : time, entry(block.source(i)),
                     entry(block.target(i)), block.actions[i]});
  }
}

void TimeOrder::sort(const StopFlag& stop) {
  labels_.stop_finding();
  const auto timed = std::ranges::find_if(rows_, [](Row row) { return row.time != kNoTime; });
  const double first_time = timed == rows_.end() ? 0 : double{timed->time};
  std::for_each(rows_.begin(), timed, [&](Row& row) { row.time = first_time; });
  const auto earlier = [&](const Row& a, const Row& b) {
    stop.check();
    return a.time < b.time;
  };
  if (!std::ranges::is_sorted(rows_, earlier)) std::ranges::stable_sort(rows_, earlier);
}

RowBlock TimeOrder::next() {
  RowBlock block;
  block.has_dates = has_dates_;
  for (; !rows_.empty() && block.size() < kReplayRows; rows_.pop_front()) {
    const Row row = rows_.front();
    block.push_back(row.action, labels_.text(row.source), labels_.text(row.target));
    block.times.push_back(double{row.time});
  }
  return block;
}

}  // namespace parmce
