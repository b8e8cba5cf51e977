// Thresholds on the weights of edges, for every format.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace parmce {

struct Threshold {
  std::optional<double> min;
  std::optional<double> max;
  bool absolute = false;
  // In a skew-symmetric matrix an entry also stands for its negative, in the other direction.
  enum class Mirror { kNone, kEitherWay, kBothWays } mirror = Mirror::kNone;

  bool is_set() const { return min || max; }
  bool keeps(double weight) const {
    if (mirror == Mirror::kNone) return passes(weight);
    return passes(weight) + passes(-weight) >= (mirror == Mirror::kBothWays ? 2 : 1);
  }
  bool passes(double weight) const {
    if (absolute) weight = std::abs(weight);
    return (!min || weight >= *min) && (!max || weight <= *max);
  }
  // In a dense matrix a zero stands for no edge, except among distances.
  bool weighs_zero() const { return max.has_value(); }
};

// Reads the weights of a file, and counts those that are missing.
class Weights {
 public:
  // Nothing if it is missing. Throws InputError if it is any other text.
  std::optional<double> read(std::string_view text, char decimal_mark = '.');

  // Whether an edge of this weight stays. Without a threshold the text is not looked at.
  bool keeps(const Threshold& threshold, std::string_view text, char decimal_mark = '.') {
    if (!threshold.is_set()) return true;
    const std::optional<double> weight = read(text, decimal_mark);
    return weight && threshold.keeps(*weight);
  }

  // The same for a weight that is a number already. NaN is a missing one.
  bool keeps(const Threshold& threshold, double weight) {
    ++read_;
    missing_ += std::isnan(weight);
    return !std::isnan(weight) && threshold.keeps(weight);
  }

  void add(const Weights& other);

  // A threshold on weights that are not there at all is a mistake.
  bool all_absent() const { return read_ > 0 && absent_ == read_; }
  void refuse_if_all_absent() const;

  // The note on missing weights, if there are any. `item` is what has one, such as "row".
  std::vector<std::string> notes(std::string_view item) const {
    return missing_notes(missing_, item);
  }
  static std::vector<std::string> missing_notes(std::uint64_t count, std::string_view item);

 private:
  std::uint64_t read_ = 0;
  std::uint64_t missing_ = 0;
  std::uint64_t absent_ = 0;  // Missing, without even a word for it.
};

}  // namespace parmce
