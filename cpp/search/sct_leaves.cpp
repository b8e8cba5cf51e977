#include "search/sct_leaves.hpp"

#include <algorithm>
#include <bit>

namespace parmce {

void SctLeafCounts::add(const SctLeafCounts& other) {
  if (other.rows_ > rows_ || other.width_ > width_) grow(other.rows_, other.width_);
  for (std::size_t pivots = 0; pivots < other.rows_; ++pivots) {
    for (std::size_t holds = 0; holds < other.width_; ++holds)
      row(pivots)[holds] += other.row(pivots)[holds];
  }
}

void SctLeafCounts::grow(std::size_t rows, std::size_t width) {
  SctLeafCounts larger;
  larger.rows_ = std::bit_ceil(std::max(rows, rows_));
  larger.width_ = std::bit_ceil(std::max(width, width_));
  larger.counts_.resize(larger.rows_ * larger.width_);
  larger.add(*this);
  *this = std::move(larger);
}

const BigCount& SctLeafSizes::compute(std::size_t holds, std::size_t pivots) {
  BigCount sum;
  if (sizes_.min <= holds && holds + pivots <= sizes_.max) {
    sum = BigCount::power_of_two(pivots);
  } else {
    BigCount binomial = 1;
    for (std::size_t chosen = 0; chosen <= pivots && holds + chosen <= sizes_.max; ++chosen) {
      if (holds + chosen >= sizes_.min) sum += binomial;
      binomial = binomial * (pivots - chosen) / (chosen + 1);
    }
  }
  known_.resize(std::max(known_.size(), holds + 1));
  known_[holds].resize(std::max(known_[holds].size(), pivots + 1));
  return *(known_[holds][pivots] = std::make_unique<BigCount>(std::move(sum)));
}

}  // namespace parmce
