// Tables of counts, in each output format.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "base/big_count.hpp"
#include "io/output/block_queue.hpp"
#include "io/output/tokens.hpp"

namespace parmce {

// What surrounds the cells of a row: tabs in text, commas in CSV, and an object's keys in JSON.
class TableFormat {
 public:
  TableFormat(OutputFormat format, std::span<const std::string_view> names);

  const std::string& header() const { return header_; }  // Empty in JSON.

  // append_cell(i) adds cell i to `text`.
  template <class AppendCell>
  void append_row(std::string& text, const AppendCell& append_cell) const {
    for (std::size_t i = 0; i < before_.size(); ++i) {
      text += before_[i];
      append_cell(i);
    }
    text += after_;
  }

 private:
  std::vector<std::string> before_;
  std::string after_;
  std::string header_;
};

// It has either labels, which each format quotes in its own way, or numbers. Threads call these at
// the same time.
struct Column {
  std::size_t rows = 0;
  std::function<std::string_view(std::size_t row)> label;
  std::function<BigCount(std::size_t row)> number;
};

// Writes the rows in order, spelled on all threads of the arena. Only CSV has a header.
void write_table(std::span<const std::string_view> names, std::span<const Column> columns,
                 OutputFormat format, BlockOutlet& output, const StopFlag& stop);

}  // namespace parmce
