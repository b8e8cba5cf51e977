#pragma once

#include <optional>
#include <string>

#include "io/output/tokens.hpp"
#include "io/rows.hpp"
#include "io/text/times.hpp"

namespace parmce {

// How a stream's batches are written.
struct LineStyle {
  OutputFormat format = OutputFormat::kText;
  bool is_timed = false;                   // The rows have times, so each batch has one.
  bool has_dates = false;                  // Those times are dates.
  std::optional<std::string> sort_folder;  // With one, each side of a batch is sorted.

  // As a cell or a value. A batch has no time only if no row has had one yet.
  std::string spell(double time) const {
    const bool is_json = format == OutputFormat::kJsonl;
    if (time == kNoTime) return is_json ? "null" : "";
    const std::string text = spell_time(time, has_dates);
    return is_json && has_dates ? '"' + text + '"' : text;
  }
};

}  // namespace parmce
