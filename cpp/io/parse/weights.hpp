// The weights of edges, for every format: thresholds on them, and their exact values.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "graph/build/vertex_blocks.hpp"

namespace parmce {

// A weight as the input gives it. Without a text, it means the shortest decimal of `value`.
struct GivenWeight {
  double value = 0;
  std::string_view text = {};
  char decimal_mark = '.';

  static GivenWeight read(std::string_view text, char decimal_mark = '.');  // Throws InputError.
};

struct Threshold {
  std::optional<double> min;
  std::optional<double> max;
  bool absolute = false;
  bool keeps_weights = false;  // The graph is to have them.
  // In a skew-symmetric matrix an entry also stands for its negative, in the other direction.
  enum class Mirror { kNone, kEitherWay, kBothWays } mirror = Mirror::kNone;

  bool is_set() const { return min || max; }
  bool reads_weights() const { return is_set() || keeps_weights; }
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

  // Nothing if the edge is dropped. Otherwise its weight, or 0 if that is not wanted. A loop is no
  // edge, so only another can have a weight that is refused.
  std::optional<Decimal> weigh(const GivenWeight& weight, bool is_loop) const {
    if (!keeps(weight.value)) return std::nullopt;
    return keeps_weights && !is_loop ? exact(weight) : Decimal();
  }
  Decimal exact(const GivenWeight& weight) const;  // Throws InputError unless it is 0 or more.

  // For a note: "the threshold is on " or "the weights are in ".
  const char* place_phrase() const {
    return is_set() ? "the threshold is on " : "the weights are in ";
  }
};

// Adds the pair, unless its weight says that it is dropped.
inline void append_if_kept(VertexBlocks& pairs, Vertex u, Vertex v, std::optional<Decimal> weight) {
  if (!weight) return;
  pairs.append_pair(u, v);
  pairs.weigh_last_pair(*weight);
}

// Reads the weights of a file, and counts those that are missing.
class Weights {
 public:
  // Nothing if it is missing. Throws InputError if it is any other text.
  std::optional<GivenWeight> read(std::string_view text, char decimal_mark = '.');

  // As `Threshold::weigh`, and a missing weight drops its edge. A text that cannot matter is not
  // looked at.
  std::optional<Decimal> weigh(const Threshold& threshold, std::string_view text, bool is_loop,
                               char decimal_mark = '.') {
    if (!matters(threshold, is_loop)) return Decimal();
    const std::optional<GivenWeight> weight = read(text, decimal_mark);
    return weight ? threshold.weigh(*weight, is_loop) : std::nullopt;
  }

  // The same for a weight that is a number already. NaN is a missing one.
  std::optional<Decimal> weigh(const Threshold& threshold, double weight, bool is_loop) {
    if (!matters(threshold, is_loop)) return Decimal();
    ++read_;
    missing_ += std::isnan(weight);
    return std::isnan(weight) ? std::nullopt : threshold.weigh({weight}, is_loop);
  }

  static bool matters(const Threshold& threshold, bool is_loop) {
    return threshold.is_set() || (threshold.keeps_weights && !is_loop);
  }

  void add(const Weights& other);

  bool all_absent() const { return read_ > 0 && absent_ == read_; }
  // At the end of the input. Throws InputError if no edge has a weight, or if some lack one and no
  // threshold drops them: keeping the weights must not change the graph. `by_name` says whether
  // the format has weights of other names.
  void check(const Threshold& threshold, bool by_name = true) const;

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
