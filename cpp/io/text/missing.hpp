// What tables hold in place of a value.
#pragma once

#include <string_view>

namespace parmce {

// NA, null, a dash and their like, and a spreadsheet's errors, in exactly their usual spellings.
bool is_placeholder(std::string_view text);

// A test of the first byte and the length, which nearly every label fails.
inline bool may_be_placeholder(std::string_view text) {
  if (text.empty()) return true;
  const char c = text[0];
  return c == '#' || (text.size() <= 4 && ((c | 0x20) == 'n' || c == '\\' || c == '-' || c == '.'));
}

// Nothing, a placeholder, or NA, NaN or null in any case.
bool is_missing_weight(std::string_view text);

// Whether `text` is `lower_case`, in any case.
bool is_word(std::string_view text, std::string_view lower_case);

}  // namespace parmce
