#include "dynamic/subproblem/column_order.hpp"

#include "base/bits.hpp"

namespace parmce {

void ColumnOrder::sort(std::span<CommonNeighbor> columns) const {
  const auto key_of = [&](Vertex v) { return keys.empty() ? v : keys[v]; };
  const std::size_t count = columns.size();
  if (count <= kWordBits) {
    // A column's place is the number of smaller keys. Counting them has no branch to mispredict.
    std::array<std::uint64_t, kWordBits> own_keys;
    std::array<CommonNeighbor, kWordBits> sorted;
    for (std::size_t i = 0; i < count; ++i) own_keys[i] = key_of(columns[i].vertex);
    Word filled = 0;
    for (std::size_t i = 0; i < count; ++i) {
      std::size_t place = 0;
#pragma GCC unroll 4
      for (std::size_t j = 0; j < count; ++j) place += own_keys[j] < own_keys[i];
      sorted[place] = columns[i];
      filled |= bit_of(place);
    }
    if (filled == low_bits(count)) {  // Otherwise some keys are equal.
      std::copy_n(sorted.begin(), count, columns.begin());
      return;
    }
  }
  std::ranges::sort(columns, {}, [&](const CommonNeighbor& column) {
    return std::pair(key_of(column.vertex), column.vertex);
  });
}

}  // namespace parmce
