#include "io/parse/weights.hpp"

#include <array>
#include <charconv>

#include "base/errors.hpp"
#include "io/text/missing.hpp"
#include "io/text/numbers.hpp"
#include "io/text/tokenizer.hpp"

namespace parmce {

GivenWeight GivenWeight::read(std::string_view text, char decimal_mark) {
  return {read_number(text, decimal_mark, "weight"), text, decimal_mark};
}

Decimal Threshold::exact(const GivenWeight& weight) const {
  std::array<char, 32> spelled;
  const auto spell = [&](auto... format) -> std::string_view {
    if (!weight.text.empty()) return weight.text;
    char* const start = spelled.data();
    return {start, std::to_chars(start, start + spelled.size(), weight.value, format...).ptr};
  };
  const auto number = parse_decimal(spell(std::chars_format::scientific), weight.decimal_mark);
  if (!number || !std::isfinite(weight.value)) {
    throw InputError("the weight " + cite(spell()) + " is not a finite decimal number");
  }
  // Of a skew-symmetric entry and its negative, the greater counts.
  if (std::signbit(weight.value) && number->digits != 0 && !absolute && mirror == Mirror::kNone) {
    throw InputError("the weight " + cite(spell()) + " is negative; give `absolute`, or drop " +
                     "such edges with `min_weight=0`");
  }
  return *number;
}

std::optional<GivenWeight> Weights::read(std::string_view text, char decimal_mark) {
  ++read_;
  if (!is_missing_weight(text)) return GivenWeight::read(text, decimal_mark);
  ++missing_;
  absent_ += text.empty();
  return std::nullopt;
}

void Weights::add(const Weights& other) {
  read_ += other.read_;
  missing_ += other.missing_;
  absent_ += other.absent_;
}

void Weights::check(const Threshold& threshold, bool by_name) const {
  if (all_absent()) {
    throw InputError(std::string(threshold.is_set() ? "a threshold" : "a score") +
                     " needs weights, and no edge has one" +
                     (by_name ? "; if they go by another name, give it with `weight_column`" : ""));
  }
  if (missing_ > 0 && threshold.keeps_weights && !threshold.is_set()) {
    throw InputError(std::to_string(missing_) + (missing_ == 1 ? " edge has" : " edges have") +
                     " a missing weight; drop such edges with `min_weight=0`");
  }
}

std::vector<std::string> Weights::missing_notes(std::uint64_t count, std::string_view item) {
  if (count == 0) return {};
  return {std::to_string(count) + " " + std::string(item) +
          (count == 1 ? " has a missing weight, and gives" : "s have a missing weight, and give") +
          " no edge"};
}

}  // namespace parmce
