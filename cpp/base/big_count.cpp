#include "base/big_count.hpp"

#include <algorithm>
#include <array>
#include <charconv>

namespace parmce {
namespace {

using DoubleLimb = unsigned __int128;

// sum += term * factor. `sum` must be long enough for the last carry.
void add_multiple(std::span<std::uint64_t> sum, std::span<const std::uint64_t> term,
                  std::uint64_t factor) {
  DoubleLimb carry = 0;
  for (std::size_t i = 0; i < term.size() || carry != 0; ++i) {
    carry += sum[i];
    if (i < term.size()) carry += DoubleLimb{term[i]} * factor;
    sum[i] = static_cast<std::uint64_t>(carry);
    carry >>= 64;
  }
}

// Leaves the quotient in `limbs`, and returns the remainder.
std::uint64_t divide(std::span<std::uint64_t> limbs, std::uint64_t divisor) {
  std::uint64_t remainder = 0;
  for (std::size_t i = limbs.size(); i-- > 0;) {
    const DoubleLimb dividend = DoubleLimb{remainder} << 64 | limbs[i];
    limbs[i] = static_cast<std::uint64_t>(dividend / divisor);
    remainder = static_cast<std::uint64_t>(dividend) - limbs[i] * divisor;
  }
  return remainder;
}

void append_digits(std::uint64_t value, std::size_t least_digits, std::string& text) {
  std::array<char, 20> digits{};
  const std::size_t count =
      std::to_chars(digits.data(), digits.data() + 20, value).ptr - &digits[0];
  if (count < least_digits) text.append(least_digits - count, '0');
  text.append(digits.data(), count);
}

}  // namespace

double BigCount::approximate() const {
  double value = 0;
  for (auto i = limbs().size(); i-- > 0;) value = value * 0x1p64 + static_cast<double>(limbs()[i]);
  return value;
}

void BigCount::append_decimal(std::string& text) const {
  if (!large_) return append_digits(small_, 1, text);
  constexpr std::size_t kGroupDigits = 19;
  constexpr std::uint64_t kGroup = 10'000'000'000'000'000'000U;
  Limbs rest = *large_;
  Limbs groups;  // The least significant first.
  while (rest.size() > 1) {
    groups.push_back(divide(rest, kGroup));
    if (rest.back() == 0) rest.pop_back();
  }
  append_digits(rest[0], 1, text);
  for (std::size_t i = groups.size(); i-- > 0;) append_digits(groups[i], kGroupDigits, text);
}

BigCount BigCount::from_limbs(Limbs limbs) {
  while (limbs.size() > 1 && limbs.back() == 0) limbs.pop_back();
  BigCount count(limbs[0]);
  if (limbs.size() > 1) count.large_ = std::make_unique<Limbs>(std::move(limbs));
  return count;
}

BigCount BigCount::power_of_two(std::size_t exponent) {
  if (exponent < 64) return std::uint64_t{1} << exponent;
  Limbs limbs(exponent / 64 + 1);
  limbs.back() = std::uint64_t{1} << exponent % 64;
  return from_limbs(std::move(limbs));
}

BigCount BigCount::operator/(std::uint64_t divisor) const {
  if (!large_) return small_ / divisor;
  Limbs quotient(limbs().begin(), limbs().end());
  divide(quotient, divisor);
  return from_limbs(std::move(quotient));
}

BigCount BigCount::less_one() const {
  Limbs less(limbs().begin(), limbs().end());
  for (std::size_t i = 0; less[i]-- == 0;) ++i;
  return from_limbs(std::move(less));
}

// In place, since long sums would otherwise spend their time allocating.
void BigCount::add_long_product(const BigCount& a, const BigCount& b) {
  if (a.is_zero() || b.is_zero()) return;
  const bool a_is_longer = a.limbs().size() >= b.limbs().size();
  const BigCount copy = &a == this ? a : BigCount();
  const auto first = (&a == this ? copy : a).limbs();
  const auto longer = a_is_longer ? first : b.limbs();
  const auto shorter = a_is_longer ? b.limbs() : first;
  const std::size_t length = std::max(limbs().size(), longer.size() + shorter.size()) + 1;
  if (!large_) {
    large_ = std::make_unique<Limbs>(length);
    large_->front() = small_;
  }
  large_->resize(length);
  for (std::size_t i = 0; i < shorter.size(); ++i) {
    add_multiple(std::span(*large_).subspan(i), longer, shorter[i]);
  }
  while (large_->back() == 0) large_->pop_back();
}

}  // namespace parmce
