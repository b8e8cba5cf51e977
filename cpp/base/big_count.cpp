#include "base/big_count.hpp"

#include <algorithm>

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

}  // namespace

double BigCount::approximate() const {
  double value = 0;
  for (auto i = limbs().size(); i-- > 0;) value = value * 0x1p64 + static_cast<double>(limbs()[i]);
  return value;
}

BigCount BigCount::from_limbs(Limbs limbs) {
  while (limbs.size() > 1 && limbs.back() == 0) limbs.pop_back();
  BigCount count(limbs[0]);
  if (limbs.size() > 1) count.large_ = std::make_unique<Limbs>(std::move(limbs));
  return count;
}

BigCount BigCount::power_of_two(std::size_t exponent) {
  Limbs limbs(exponent / 64 + 1);
  limbs.back() = std::uint64_t{1} << exponent % 64;
  return from_limbs(std::move(limbs));
}

BigCount BigCount::operator/(std::uint64_t divisor) const {
  Limbs quotient(limbs().size());
  DoubleLimb rest = 0;
  for (std::size_t i = quotient.size(); i-- > 0; rest %= divisor) {
    rest = rest << 64 | limbs()[i];
    quotient[i] = static_cast<std::uint64_t>(rest / divisor);
  }
  return from_limbs(std::move(quotient));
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
