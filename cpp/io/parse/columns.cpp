#include "io/parse/columns.hpp"

#include <charconv>
#include <cmath>

namespace parmce {

ColumnCursor::ColumnCursor(const Columns& columns, std::size_t begin, std::size_t end)
    : columns_(columns), begin_(begin), end_(end), row_(begin), next_row_(begin) {
  const auto all_integers = [&](std::size_t i) {
    const bool whole = i < columns.size() && columns[i].voids.empty();
    return whole ? std::get_if<InputColumn::Integers>(&columns[i].values) : nullptr;
  };
  const auto* const firsts = all_integers(0);
  const auto* const seconds = all_integers(1);
  if (firsts != nullptr && seconds != nullptr) {
    firsts_ = *firsts;
    seconds_ = *seconds;
  }
}

std::string_view ColumnCursor::spell(const InputColumn& column) {
  if (!quoted_) return {};
  const auto spelled = [&](auto number) -> std::string_view {
    auto& text = spelled_.emplace_back();
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), number).ptr};
  };
  return std::visit(
      [&]<class Cell>(std::span<const Cell> cells) -> std::string_view {
        if constexpr (std::is_floating_point_v<Cell>) {
          const Cell number = cells[row_];
          if (std::isnan(number)) return {};
          // Ids turn into floats beside a missing one.
          const bool whole = std::abs(number) <= 0x1p53 && number == std::trunc(number);
          return whole ? spelled(static_cast<std::int64_t>(number)) : spelled(number);
        } else if constexpr (std::is_integral_v<Cell>) {
          return spelled(cells[row_]);
        } else {
          return cells[row_];
        }
      },
      column.values);
}

}  // namespace parmce
