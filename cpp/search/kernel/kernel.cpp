#include "search/kernel/kernel.hpp"

#include <array>

namespace parmce {

std::size_t Kernel::take(std::span<const Vertex> shared, std::span<const Vertex> lasts) {
  static constexpr auto kEachAlone = [] {
    std::array<Word, kWordBits> choices{};
    for (std::size_t i = 0; i < kWordBits; ++i) choices[i] = bit_of(i);
    return choices;
  }();
  const std::size_t size = shared.size() + 1;
  const std::size_t count = lasts.size();
  if (count == 0 || size < settings.min_size || size > settings.max_size) return 0;
  found += count;
  if (settings.report == Report::kSizes) {
    found_by_size.resize(std::max(found_by_size.size(), size + 1));
    found_by_size[size] += count;
  }
  while (settings.report == Report::kCliques && !lasts.empty()) {
    // A search order may have left the names out of order, and a sink wants them ascending.
    const auto some = lasts.first(std::min(lasts.size(), kWordBits));
    const std::size_t ascending = std::ranges::is_sorted_until(some) - some.begin();
    settings.sink->take({shared, some.first(ascending), std::span(kEachAlone).first(ascending)});
    lasts = lasts.subspan(ascending);
  }
  return count;
}

}  // namespace parmce
