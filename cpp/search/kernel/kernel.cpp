#include "search/kernel/kernel.hpp"

namespace parmce {

std::size_t Kernel::take(std::span<const Vertex> shared, std::span<const Vertex> lasts) {
  const std::size_t size = shared.size() + 1;
  const std::size_t count = lasts.size();
  if (count == 0 || size < settings.min_size || size > settings.max_size) return 0;
  found += count;
  if (settings.report == Report::kSizes) {
    found_by_size.resize(std::max(found_by_size.size(), size + 1));
    found_by_size[size] += count;
  }
  if (settings.report == Report::kCliques) send_with_each(*settings.sink, shared, lasts);
  return count;
}

}  // namespace parmce
