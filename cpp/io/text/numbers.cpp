#include "io/text/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <clocale>
#include <cmath>
#include <cstdlib>
#include <string>

#include "base/machine.hpp"
#include "graph/build/limits.hpp"
#include "io/text/tokenizer.hpp"

#ifdef __APPLE__
#include <xlocale.h>
#endif

namespace parmce {
namespace {

constexpr auto kNotFound = std::string_view::npos;

// What reading and searching need for a vertex without edges.
constexpr std::uint64_t kBytesPerVertex = 64;

std::optional<double> parse_plain(std::string_view text) {
  double value = 0;
#ifdef __cpp_lib_to_chars
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (end != text.data() + text.size() || std::isnan(value)) return std::nullopt;
  if (error == std::errc()) return value;
#endif
  // This also rounds what is out of range, such as a p-value of 1e-400.
  static const locale_t c_locale = newlocale(LC_ALL_MASK, "C", nullptr);
  const std::string copy(text);
  char* stop = nullptr;
  value = strtod_l(copy.c_str(), &stop, c_locale);
  if (copy.empty() || stop != copy.c_str() + copy.size() || std::isnan(value)) return std::nullopt;
  return value;
}

std::optional<Decimal> parse_plain_decimal(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  Decimal number;
  std::int64_t exponent = 0;
  int zeros = 0;  // Since the last other digit. They join `digits` only if another follows.
  bool is_fraction = false;
  std::size_t i = 0;
  for (; i < text.size() && (text[i] | 0x20) != 'e'; ++i) {
    if (text[i] == '.' && !std::exchange(is_fraction, true)) continue;
    if (!is_digit(text[i])) return std::nullopt;
    exponent -= is_fraction;
    ++zeros;
    if (text[i] == '0') continue;
    number.digits = number.in_unit(-std::exchange(zeros, 0)) + (text[i] - '0');
    if (number.digits >= kWeightLimit) throw InputError(kWideWeights);
  }
  if (i < text.size()) {
    const std::optional<double> stated =
        parse_plain(text.substr(i + 1 + text.substr(i + 1).starts_with('+')));
    if (!stated) return std::nullopt;
    exponent += static_cast<std::int64_t>(std::clamp(*stated, -1e15, 1e15));
  }
  if (number.digits == 0) return number;
  exponent += zeros;
  if (std::abs(exponent) > Decimal::kMaxExponent) throw InputError(kWideWeights);
  number.exponent = static_cast<std::int16_t>(exponent);
  return number;
}

// One to three digits, and then only groups of `mark` and three digits.
bool is_grouped(std::string_view digits, char mark) {
  if (digits.starts_with('-')) digits.remove_prefix(1);
  if (digits.size() < 5 || digits.size() % 4 == 0 || digits[0] == '0') return false;
  for (std::size_t i = 0; i < digits.size(); ++i) {
    if ((digits.size() - i) % 4 == 0 ? digits[i] != mark : !is_digit(digits[i])) return false;
  }
  return true;
}

char other_mark(char mark) { return mark == '.' ? ',' : '.'; }

// Brings a number into C's spelling, for `kParsePlain`.
template <auto kParsePlain>
auto parse_spelled(std::string_view text, char decimal_mark) -> decltype(kParsePlain(text)) {
  if (text.starts_with("\u2212") || text.starts_with("\u2013")) {  // A typeset minus.
    if (text.size() == 3 || (!is_digit(text[3]) && text[3] != '.')) return std::nullopt;
    return parse_spelled<kParsePlain>("-" + std::string(text.substr(3)), decimal_mark);
  }
  if (text.size() > 1 && text[0] == '+' && text[1] != '-') text.remove_prefix(1);
  if (decimal_mark == '.') {
    if (const auto value = kParsePlain(text)) return value;
  }
  const std::size_t last = text.find_last_of(".,");
  if (last == kNotFound) return kParsePlain(text);

  const char mark = text[last];
  const std::string_view whole = text.substr(0, last);
  std::string plain(text);
  if (whole.find(mark) != kNotFound) {
    if (!is_grouped(text, mark)) return std::nullopt;
    std::erase(plain, mark);
    return kParsePlain(plain);
  }
  if (mark != decimal_mark && is_grouped(text, mark)) return std::nullopt;
  if (whole.find(other_mark(mark)) != kNotFound && !is_grouped(whole, other_mark(mark))) {
    return std::nullopt;
  }
  std::erase(plain, other_mark(mark));
  std::ranges::replace(plain, ',', '.');
  return kParsePlain(plain);
}

}  // namespace

std::optional<double> parse_number(std::string_view text, char decimal_mark) {
  return parse_spelled<parse_plain>(text, decimal_mark);
}

std::optional<Decimal> parse_decimal(std::string_view text, char decimal_mark) {
  return parse_spelled<parse_plain_decimal>(text, decimal_mark);
}

double read_number(std::string_view text, char decimal_mark, const char* what) {
  if (const auto value = parse_number(text, decimal_mark)) return *value;
  const std::string subject = std::string("the ") + what;
  if (text.empty()) throw InputError(subject + " is missing");
  if (parse_number(text, other_mark(decimal_mark))) {
    throw InputError(subject + " " + cite(text) +
                     " may have decimals or thousands; write numbers without a thousands mark");
  }
  throw InputError(subject + " " + cite(text) + " is not a number");
}

std::optional<std::uint64_t> parse_count(std::string_view text) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (text.empty() || end != text.data() + text.size()) return std::nullopt;
  return error == std::errc() ? value : std::numeric_limits<std::uint64_t>::max();
}

Vertex read_vertex_number(std::string_view text, Vertex vertex_count) {
  const auto number = parse_count(text);
  if (number && *number - 1 < vertex_count) return static_cast<Vertex>(*number - 1);
  if (text.empty()) throw InputError("a vertex number is missing");
  if (!number) throw InputError(cite(text) + " is not a vertex number");
  throw InputError("vertex " + cite(text) + " is out of the declared range, 1 to " +
                   std::to_string(vertex_count));
}

Vertex checked_vertex_count(std::string_view text) {
  const auto count = parse_count(text);
  if (!count) throw InputError(cite(text) + " is not a number of vertices");
  const std::string declared = "the file declares " + cite(text) + " vertices, ";
  if (*count > kMaxVertices) {
    throw InputError(declared + "more than the limit of " + std::to_string(kMaxVertices));
  }
  if (*count * kBytesPerVertex > memory_limit()) {
    throw InputError(declared + "more than the available memory can hold");
  }
  return static_cast<Vertex>(*count);
}

}  // namespace parmce
