#include "search/bundles.hpp"

#include <algorithm>
#include <bit>

namespace parmce {

void BundleCounts::add(const BundleCounts& other) {
  if (other.rows_ > rows_ || other.width_ > width_) grow(other.rows_, other.width_);
  for (std::size_t free = 0; free < other.rows_; ++free) {
    for (std::size_t held = 0; held < other.width_; ++held)
      row(free)[held] += other.row(free)[held];
  }
}

void BundleCounts::grow(std::size_t rows, std::size_t width) {
  BundleCounts larger;
  larger.rows_ = std::bit_ceil(std::max(rows, rows_));
  larger.width_ = std::bit_ceil(std::max(width, width_));
  larger.counts_.resize(larger.rows_ * larger.width_);
  larger.add(*this);
  *this = std::move(larger);
}

const BigCount& BundleSizes::work_out(std::size_t held, std::size_t free) {
  BigCount sum;
  if (sizes_.min <= held && held + free <= sizes_.max) {
    sum = BigCount::power_of_two(free);
  } else {
    BigCount binomial = 1;
    for (std::size_t chosen = 0; chosen <= free && held + chosen <= sizes_.max; ++chosen) {
      if (held + chosen >= sizes_.min) sum += binomial;
      binomial = binomial * (free - chosen) / (chosen + 1);
    }
  }
  known_.resize(std::max(known_.size(), held + 1));
  known_[held].resize(std::max(known_[held].size(), free + 1));
  return *(known_[held][free] = std::make_unique<BigCount>(std::move(sum)));
}

}  // namespace parmce
