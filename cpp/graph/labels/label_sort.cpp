#include "graph/labels/label_sort.hpp"

#include <optional>

#include "base/threads/parallel.hpp"

namespace parmce {

void sort_in_label_order(Buffer<Sortable>& items, const StopFlag& stop) {
  constexpr std::size_t kKeysPerTask = 1 << 14;
  std::optional<std::string_view> shared;
  for (const Sortable& item : items) {
    const std::string_view label = item.label();
    if (is_plain_integer(label)) continue;
    const std::string_view prefix = shared.value_or(label);
    shared = prefix.substr(0, std::ranges::mismatch(prefix, label).in1 - prefix.begin());
    if (shared->empty()) break;
    stop.check();
  }
  parallel_blocks(items.size(), kKeysPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    for (std::size_t i = begin; i < end; ++i) {
      items[i].key = order_key(items[i].label(), shared.value_or("").size());
    }
  });
  const WorkMeter::Scope shared_out(WorkMeter::Kind::kParallel);
  parallel_sort(items, [&](const Sortable& a, const Sortable& b) {
    stop.check();
    return a.key != b.key ? a.key < b.key : label_less(a.label(), b.label());
  });
}

}  // namespace parmce
