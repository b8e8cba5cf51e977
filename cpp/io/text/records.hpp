// The top of a file in fields, for the Python layer to try a dialect on.
#pragma once

#include <string>
#include <vector>

#include "io/text/tokenizer.hpp"

namespace parmce {

struct Record {
  std::uint64_t line = 0;  // Counted from 0.
  std::size_t offset = 0;
  std::vector<std::string> fields;
  bool quoted = false;        // Some field was.
  bool opens_quoted = false;  // The first was.
  bool broken = false;  // Its quotes make no sense, so it is one line, split as if it had none.
};

// Unless the text is `complete`, a quote that is still open at its end only ends the result.
std::vector<Record> split_records(std::string_view text, const Dialect& dialect, bool complete,
                                  std::size_t max_records, std::size_t max_fields);

}  // namespace parmce
