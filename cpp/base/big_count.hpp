#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace parmce {

// A natural number of any size that costs about as much as a word while it fits in one.
class BigCount {
 public:
  BigCount(std::uint64_t value = 0) : small_(value) {}  // Implicit, as between built-in integers.
  BigCount(const BigCount& other)
      : small_(other.small_),
        large_(other.large_ ? std::make_unique<Limbs>(*other.large_) : nullptr) {}
  BigCount(BigCount&&) noexcept = default;
  BigCount& operator=(BigCount other) noexcept {
    small_ = other.small_;
    large_ = std::move(other.large_);
    return *this;
  }
  ~BigCount() = default;

  bool is_zero() const { return !large_ && small_ == 0; }
  std::size_t heap_bytes() const { return large_ ? large_->size() * sizeof(small_) : 0; }
  double approximate() const;

  // Base 2^64, least significant first.
  std::span<const std::uint64_t> limbs() const {
    return large_ ? std::span<const std::uint64_t>(*large_) : std::span(&small_, 1);
  }

  BigCount& operator+=(const BigCount& other) {
    std::uint64_t sum = 0;
    if (large_ || other.large_ || __builtin_add_overflow(small_, other.small_, &sum)) {
      return *this = long_sum(*this, other);
    }
    small_ = sum;
    return *this;
  }

  friend BigCount operator*(const BigCount& a, const BigCount& b) {
    std::uint64_t product = 0;
    if (a.large_ || b.large_ || __builtin_mul_overflow(a.small_, b.small_, &product)) {
      return long_product(a, b);
    }
    return product;
  }

 private:
  using Limbs = std::vector<std::uint64_t>;

  static BigCount from_limbs(Limbs limbs);
  static BigCount long_sum(const BigCount& a, const BigCount& b);
  static BigCount long_product(const BigCount& a, const BigCount& b);

  std::uint64_t small_;
  std::unique_ptr<Limbs> large_;  // Set only from 2^64 up.
};

}  // namespace parmce
