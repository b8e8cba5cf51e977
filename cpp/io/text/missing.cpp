#include "io/text/missing.hpp"

#include <algorithm>

#include "io/text/tokenizer.hpp"

namespace parmce {

bool is_placeholder(std::string_view text) {
  static constexpr std::string_view kSpellings[] = {
      "NA",        "N/A",    "NaN",       "nan",      "NULL",    "null",         "None",
      "\\N",       "-",      ".",         "#N/A",     "#REF!",   "#NAME?",       "#DIV/0!",
      "#NULL!",    "#NUM!",  "#VALUE!",   "#SPILL!",  "#CALC!",  "#FIELD!",      "#BLOCKED!",
      "#CONNECT!", "#BUSY!", "#UNKNOWN!", "#PYTHON!", "#ERROR!", "#GETTING_DATA"};
  return may_be_placeholder(text) && std::ranges::count(kSpellings, text) > 0;
}

bool is_missing_weight(std::string_view text) {
  if (!text.empty() && is_digit(text.back())) return false;  // Nearly every weight ends so.
  return text.empty() || is_placeholder(text) || is_word(text, "na") || is_word(text, "nan") ||
         is_word(text, "-nan") || is_word(text, "null");
}

bool is_word(std::string_view text, std::string_view lower_case) {
  return std::ranges::equal(text, lower_case, {}, [](unsigned char c) { return std::tolower(c); });
}

}  // namespace parmce
