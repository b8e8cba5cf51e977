#include "search/subproblem/mirror.hpp"

#include <algorithm>
#include <array>

namespace parmce {
namespace {

// Swaps the off-diagonal quarters of the block, then of each of its quarters, and so on down.
template <std::size_t kSize, std::size_t kHalf = kSize / 2>
void transpose(std::array<Word, kSize>& block) {
  constexpr Word kLow = ~Word{0} / (bit_of(kHalf) + 1);
  for (std::size_t first = 0; first < kSize; first += 2 * kHalf) {
    for (std::size_t i = first; i < first + kHalf; ++i) {
      const Word differing = ((block[i] >> kHalf) ^ block[i + kHalf]) & kLow;
      block[i] ^= differing << kHalf;
      block[i + kHalf] ^= differing;
    }
  }
  if constexpr (kHalf > 1) transpose<kSize, kHalf / 2>(block);
}

// Adds the transpose of one block of at most kSize rows to the block across the diagonal.
template <std::size_t kSize>
void mirror_block(Matrix& matrix, std::size_t down, std::size_t across) {
  const auto height = [&](std::size_t w) {
    return std::min(kWordBits, matrix.candidates.size() - w * kWordBits);
  };
  const std::size_t words = matrix.words;
  const Word* const from = matrix.row(down * kWordBits) + across;
  Word* const to = matrix.row(across * kWordBits) + down;
  std::array<Word, kSize> block{};
  for (std::size_t i = 0, rows = height(down); i < rows; ++i) block[i] = from[i * words];
  transpose(block);
  for (std::size_t i = 0, rows = height(across); i < rows; ++i) to[i * words] |= block[i];
}

// The same for up to eight columns, whose rows fit in the bytes of one word. No branch depends on
// how many there are.
void mirror_bytes(Matrix& matrix) {
  Word* const rows = matrix.row(0);
  Word block = 0;
  for (std::size_t i = 0; i < kMirroredWords; ++i) block |= (rows[i] & 0xff) << 8 * i;
  block &= low_bits(8 * matrix.candidates.size());
  block = transposed_bytes(block);
  for (std::size_t i = 0; i < kMirroredWords; ++i) rows[i] |= block >> 8 * i & 0xff;
}

}  // namespace

void mirror(Matrix& matrix) {
  const std::size_t columns = matrix.candidates.size();
  if (columns <= 8) return mirror_bytes(matrix);
  if (columns <= 16) return mirror_block<16>(matrix, 0, 0);
  if (columns <= 32) return mirror_block<32>(matrix, 0, 0);
  for (std::size_t down = 0; down < matrix.words; ++down) {
    for (std::size_t across = 0; across < matrix.words; ++across) {
      mirror_block<kWordBits>(matrix, down, across);
    }
  }
}

}  // namespace parmce
