#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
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

  using Limbs = std::vector<std::uint64_t>;
  static BigCount from_limbs(Limbs limbs);  // One or more.
  static BigCount power_of_two(std::size_t exponent);

  bool is_zero() const { return !large_ && small_ == 0; }
  std::size_t heap_bytes() const { return large_ ? large_->size() * sizeof(small_) : 0; }
  double approximate() const;
  void append_decimal(std::string& text) const;

  // Base 2^64, least significant first.
  std::span<const std::uint64_t> limbs() const {
    return large_ ? std::span<const std::uint64_t>(*large_) : std::span(&small_, 1);
  }

  BigCount& operator+=(const BigCount& other) {
    std::uint64_t sum = 0;
    if (large_ || other.large_ || __builtin_add_overflow(small_, other.small_, &sum)) {
      add_long_product(other, 1);
    } else {
      small_ = sum;
    }
    return *this;
  }

  // Adds a * b, neither of which may be this.
  void add_product(const BigCount& a, const BigCount& b) {
    std::uint64_t product = 0;
    if (a.large_ || b.large_ || __builtin_mul_overflow(a.small_, b.small_, &product)) {
      return add_long_product(a, b);
    }
    *this += product;
  }

  friend BigCount operator*(const BigCount& a, const BigCount& b) {
    std::uint64_t product = 0;
    if (a.large_ || b.large_ || __builtin_mul_overflow(a.small_, b.small_, &product)) {
      BigCount result;
      result.add_long_product(a, b);
      return result;
    }
    return product;
  }

  BigCount operator/(std::uint64_t divisor) const;  // Rounds down.
  BigCount less_one() const;                        // Not for 0.

 private:
  void add_long_product(const BigCount& a, const BigCount& b);

  std::uint64_t small_;
  std::unique_ptr<Limbs> large_;  // Set only from 2^64 up.
};

}  // namespace parmce
