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

BigCount BigCount::long_sum(const BigCount& a, const BigCount& b) {
  Limbs sum(std::max(a.limbs().size(), b.limbs().size()) + 1);
  add_multiple(sum, a.limbs(), 1);
  add_multiple(sum, b.limbs(), 1);
  return from_limbs(std::move(sum));
}

BigCount BigCount::long_product(const BigCount& a, const BigCount& b) {
  Limbs product(a.limbs().size() + b.limbs().size());
  for (std::size_t i = 0; i < b.limbs().size(); ++i) {
    add_multiple(std::span(product).subspan(i), a.limbs(), b.limbs()[i]);
  }
  return from_limbs(std::move(product));
}

}  // namespace parmce
