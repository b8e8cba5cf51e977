#include "io/parse/weights.hpp"

#include "base/errors.hpp"
#include "io/text/missing.hpp"
#include "io/text/numbers.hpp"

namespace parmce {

std::optional<double> Weights::read(std::string_view text, char decimal_mark) {
  ++read_;
  if (!is_missing_weight(text)) return read_number(text, decimal_mark, "weight");
  ++missing_;
  absent_ += text.empty();
  return std::nullopt;
}

void Weights::add(const Weights& other) {
  read_ += other.read_;
  missing_ += other.missing_;
  absent_ += other.absent_;
}

void Weights::refuse_if_all_absent() const {
  if (!all_absent()) return;
  throw InputError("a threshold needs weights, and no edge has one; if they go by another name, " +
                   std::string("give it with `weight_column`"));
}

std::vector<std::string> Weights::missing_notes(std::uint64_t count, std::string_view item) {
  if (count == 0) return {};
  return {std::to_string(count) + " " + std::string(item) +
          (count == 1 ? " has a missing weight, and gives" : "s have a missing weight, and give") +
          " no edge"};
}

}  // namespace parmce
