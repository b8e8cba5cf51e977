// A stream of changes to a graph, handed over in blocks of rows. python/parmce/_read/rows.py
// opens one.
#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace parmce {

enum class RowAction : std::uint8_t {
  kInsert,
  kDelete,
  kDeclare,  // Both labels are vertices, and no edge changes. A lone label is given twice.
  kRemove,   // The vertex goes, with its edges. Its label is given twice.
};

// How Python spells each action.
inline constexpr std::string_view kActionLetters = "+-=x";

inline constexpr double kNoTime = -std::numeric_limits<double>::infinity();

// A block of rows that are at hand takes a few milliseconds, between looks at signals.
inline constexpr std::size_t kReplayRows = 1 << 16;

// Rows in the order of the file. Comments, blank lines and the header are not rows; self-loops and
// repeats are. Labels are valid UTF-8.
struct RowBlock {
  std::vector<RowAction> actions;
  // In seconds; empty without a time column. Finite, or kNoTime for a lone label that has none.
  std::vector<double> times;
  bool has_dates = false;            // The times were written as dates.
  std::vector<std::uint64_t> lines;  // Of timed rows that have just been parsed; otherwise empty.

  std::size_t size() const { return actions.size(); }
  std::string_view source(std::size_t row) const { return label(2 * row); }
  std::string_view target(std::size_t row) const { return label(2 * row + 1); }
  double time(std::size_t row) const { return times.empty() ? kNoTime : times[row]; }
  std::uint64_t line(std::size_t row) const { return lines.empty() ? 0 : lines[row]; }
  std::string_view label(std::size_t end) const {  // Row i has the ends 2i and 2i + 1.
    return {text_.data() + offsets_[end], text_.data() + offsets_[end + 1]};
  }

  void push_back(RowAction action, std::string_view source, std::string_view target) {
    actions.push_back(action);
    for (const std::string_view label : {source, target}) {
      text_.insert(text_.end(), label.begin(), label.end());
      offsets_.push_back(text_.size());
    }
  }

  RowBlock part(std::size_t begin, std::size_t end) const;

  // A stored format, which rows.cpp describes. `from_bytes` throws InputError on any other bytes.
  std::string to_bytes() const;
  static RowBlock from_bytes(std::string_view bytes);

 private:
  std::vector<char> text_;
  std::vector<std::size_t> offsets_{0};
};

}  // namespace parmce
