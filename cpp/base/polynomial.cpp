// The limbs of all coefficients are laid in one row, with room for each product (Kronecker
// substitution). The two rows are convolved modulo three primes, whose product exceeds every sum.
#include "base/polynomial.hpp"

#include <array>
#include <bit>

#include "base/ids.hpp"
#include "base/memory/huge_pages.hpp"
#include "base/threads/parallel.hpp"

namespace parmce {
namespace {

using DoubleWord = unsigned __int128;

constexpr std::size_t kWordsPerTask = 1 << 15;

// Arithmetic modulo a prime below 2^62. `times` is Montgomery's, which also divides by 2^64. So one
// of its factors is usually `scaled` by 2^64 beforehand.
struct Field {
  constexpr Field(Word prime, Word non_residue) : prime(prime), non_residue(non_residue) {
    for (int step = 0; step < 6; ++step) inverse *= 2 - prime * inverse;  // Newton's iteration.
  }

  Word plus(Word a, Word b) const { return std::min(a + b, a + b - prime); }
  Word minus(Word a, Word b) const { return std::min(a - b, a - b + prime); }
  Word times(Word any, Word reduced) const {
    const DoubleWord product = DoubleWord{any} * reduced;
    const Word multiple = static_cast<Word>(product) * inverse;
    return minus(product >> 64, DoubleWord{multiple} * prime >> 64);
  }
  Word scaled(Word a) const { return (DoubleWord{a} << 64) % prime; }
  Word scaled_power(Word base, Word exponent) const {
    Word power = scaled(1);
    for (base = scaled(base); exponent != 0; exponent /= 2, base = times(base, base)) {
      if (exponent % 2 != 0) power = times(power, base);
    }
    return power;
  }
  Word scaled_reciprocal(Word a) const { return scaled_power(a, prime - 2); }

  Word prime;
  Word non_residue;
  Word inverse = 1;  // Of the prime, modulo 2^64.
};

// 2^40 divides each of these minus 1, so each has the roots of unity for any length.
constexpr std::array kFields = {Field(0x3fff840000000001, 11), Field(0x3fffbe0000000001, 3),
                                Field(0x3fffc00000000001, 7)};

// Scaled roots of unity in bit-reversed order, so that each block of a transform needs only one.
Buffer<Word> roots_for(const Field& field, std::size_t length) {
  Buffer<Word> roots(length / 2, field.scaled(1));
  for (std::size_t known = 1; known < roots.size(); known *= 2) {
    const Word step = field.scaled_power(field.non_residue, (field.prime - 1) / (4 * known));
    for (std::size_t i = 0; i < known; ++i) roots[known + i] = field.times(roots[i], step);
  }
  return roots;
}

// The transform leaves its result in bit-reversed order. Its transpose takes that order, and gives
// back the row times its length, with entry i at place -i.
template <bool kTransposed>
void transform(std::span<Word> row, std::size_t block, const Field& shared, const Word* roots,
               const StopFlag& stop) {
  const auto butterflies = [field = shared](Word* low, Word* high, std::size_t count, Word root) {
    for (std::size_t i = 0; i < count; ++i) {
      const Word a = low[i];
      const Word b = kTransposed ? high[i] : field.times(high[i], root);
      low[i] = field.plus(a, b);
      high[i] = kTransposed ? field.times(field.minus(a, b), root) : field.minus(a, b);
    }
  };
  stop.check();
  if (row.size() <= kWordsPerTask) {
    for (int level = 0, levels = std::countr_zero(row.size()); level < levels; ++level) {
      const std::size_t blocks = std::size_t{1} << (kTransposed ? levels - 1 - level : level);
      const std::size_t half = row.size() / blocks / 2;
      for (std::size_t i = 0; i < blocks; ++i) {
        butterflies(&row[2 * i * half], &row[(2 * i + 1) * half], half, roots[block * blocks + i]);
      }
    }
    return;
  }
  const std::size_t half = row.size() / 2;
  const auto across = [&](std::size_t begin, std::size_t end) {
    butterflies(&row[begin], &row[half + begin], end - begin, roots[block]);
  };
  if (!kTransposed) parallel_blocks(half, kWordsPerTask, across);
  parallel_tasks(2, [&](std::size_t i) {
    transform<kTransposed>(row.subspan(i * half, half), 2 * block + i, shared, roots, stop);
  });
  if (kTransposed) parallel_blocks(half, kWordsPerTask, across);
}

std::size_t most_limbs(std::span<const BigCount> polynomial) {
  std::size_t most = 0;
  for (const BigCount& each : polynomial) most = std::max(most, each.limbs().size());
  return most;
}

struct RowShape {
  RowShape(std::span<const BigCount> a, std::span<const BigCount> b)
      : terms(a.size() + b.size() - 1),
        stride(most_limbs(a) + most_limbs(b) - 1),
        length(std::bit_ceil(terms * stride + 1)) {}

  std::size_t terms;
  std::size_t stride;  // The words for each term.
  std::size_t length;
};

// Entry -i of the result is the sum for word i of the product's row, modulo the prime.
Buffer<Word> convolve(std::span<const BigCount> a, std::span<const BigCount> b, RowShape shape,
                      const Field& field, const StopFlag& stop) {
  const Buffer<Word> roots = roots_for(field, shape.length);
  const auto transformed = [&](std::span<const BigCount> polynomial, Word factor) {
    Buffer<Word> row;
    resize_on_huge_pages(row, shape.length);
    parallel_blocks(row.size(), kWordsPerTask, [&](std::size_t begin, std::size_t end) {
      std::fill(row.begin() + begin, row.begin() + end, 0);
    });
    for (std::size_t term = 0; term < polynomial.size(); ++term) {
      Word* out = &row[term * shape.stride];
      for (const Word limb : polynomial[term].limbs()) *out++ = field.times(limb, factor);
    }
    transform<false>(row, 0, field, roots.data(), stop);
    return row;
  };
  Buffer<Word> row = transformed(a, field.scaled_reciprocal(shape.length));
  const Buffer<Word> scaled = transformed(b, field.scaled(field.scaled(1)));
  parallel_blocks(row.size(), kWordsPerTask, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) row[i] = field.times(row[i], scaled[i]);
  });
  transform<true>(row, 0, field, roots.data(), stop);
  return row;
}

}  // namespace

bool is_worth_a_transform(std::span<const BigCount> a, std::span<const BigCount> b) {
  constexpr double kLimbsPerProduct = 12;  // What a product of two coefficients costs besides.
  constexpr double kLimbsPerWordAndLevel = 10;
  const std::size_t length = RowShape(a, b).length;
  return static_cast<double>(a.size() * b.size()) *
             (kLimbsPerProduct + static_cast<double>(most_limbs(a) * most_limbs(b))) >
         kLimbsPerWordAndLevel * static_cast<double>(length * std::bit_width(length));
}

std::vector<BigCount> multiply_by_transform(std::span<const BigCount> a,
                                            std::span<const BigCount> b, const StopFlag& stop) {
  const RowShape shape(a, b);
  std::array<Buffer<Word>, kFields.size()> rows;
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = convolve(a, b, shape, kFields[i], stop);

  // Garner's algorithm: a sum is x + p * (y + q * z), where x < p < q and y < q.
  const Word p = kFields[0].prime;
  const Field& q = kFields[1];
  const Field& r = kFields[2];
  const std::array reciprocals = {q.scaled_reciprocal(p), r.scaled_reciprocal(p),
                                  r.scaled_reciprocal(q.prime)};
  std::vector<BigCount> product(shape.terms);
  const std::size_t terms_per_task = kWordsPerTask / shape.stride + 1;
  parallel_blocks(shape.terms, terms_per_task, [&](std::size_t begin, std::size_t end) {
    stop.check();
    for (std::size_t term = begin; term < end; ++term) {
      BigCount::Limbs limbs(shape.stride + 2);
      DoubleWord carry = 0;
      for (std::size_t i = 0; i < shape.stride; ++i) {
        const std::size_t place = -(term * shape.stride + i) & (shape.length - 1);
        const Word x = rows[0][place];
        const Word y = q.times(q.minus(rows[1][place], x), reciprocals[0]);
        const Word above_x = r.times(r.minus(rows[2][place], x), reciprocals[1]);
        const DoubleWord rest =
            DoubleWord{r.times(r.minus(above_x, y), reciprocals[2])} * q.prime + y;
        carry += DoubleWord{static_cast<Word>(rest)} * p + x;
        limbs[i] = static_cast<Word>(carry);
        carry = (carry >> 64) + (rest >> 64) * p;
      }
      limbs[shape.stride] = static_cast<Word>(carry);
      limbs[shape.stride + 1] = carry >> 64;
      product[term] = BigCount::from_limbs(std::move(limbs));
    }
  });
  stop.check();  // A cancelled loop returns as if it had finished.
  return product;
}

}  // namespace parmce
