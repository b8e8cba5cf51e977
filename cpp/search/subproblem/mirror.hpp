#pragma once

#include "search/subproblem/node.hpp"

namespace parmce {

// `mirror` reads and writes back this many words of any matrix.
inline constexpr std::size_t kMirroredWords = 8;

// The transpose of eight rows of eight bits, a byte each.
inline Word transposed_bytes(Word block) {
  const auto swap_quarters = [&](int half, Word upper_right) {
    const Word differing = (block >> 7 * half ^ block) & upper_right;
    block ^= differing | differing << 7 * half;
  };
  swap_quarters(4, 0x00000000f0f0f0f0);
  swap_quarters(2, 0x0000cccc0000cccc);
  swap_quarters(1, 0x00aa00aa00aa00aa);
  return block;
}

// Given each edge between two candidates in the row of one end, adds it to the row of the other.
void mirror(Matrix& matrix);

}  // namespace parmce
