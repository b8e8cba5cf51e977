// What a CPU variant needs before it switches its target on.
//
// A variant is a small file that includes the kernel's parts inside a namespace of its own, under a
// target pragma. Every shared header must be included here, ahead of that pragma: an inline
// function first seen under it would be compiled for the newer CPU, and the linker might keep that
// copy.
//
// Before kernel.inc it declares these, mostly by including files of parts/:
//   count_bits
//   survey, keep_excluded   the inner loops of a narrow node
//   SmallMatrix             those of a small node
//   Packer<kBits, Row>      made from a mask of at most kBits bits, it does what pext does
//   Unpacker<kBits>         the same for pdep
//   kLeafCandidates         how many a table of subsets takes
//   Vertices                a vector of them, with the operations of parts/four_vertices.inc
//
// The vector parts are written in these:
//   shuffle(table, indices)    each byte looks itself up among sixteen
//   top_bits(bytes)            a bit from each byte; spread_bits(bits) fills a byte from each bit
//   largest(bytes)             in every byte
//   split_bytes(rows, bytes)   vector k gets byte k of each row
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <deque>
#include <numeric>
#include <tuple>
#include <type_traits>
#include <utility>
#ifdef __x86_64__
#include <immintrin.h>
#elif defined(__aarch64__) && defined(__ARM_NEON) && !defined(__ARM_BIG_ENDIAN)
#include <arm_neon.h>
#define PARMCE_NEON
#endif

#include "base/threads/stack.hpp"
#include "search/kernel/kernel.hpp"
#include "search/kernel/tables.hpp"
#include "search/kernel/top_kernel.hpp"
#include "search/subproblem/mirror.hpp"

#define PARMCE_PRAGMA(...) _Pragma(#__VA_ARGS__)
#ifdef __clang__
#define PARMCE_BEGIN_TARGET(features) \
  PARMCE_PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define PARMCE_END_TARGET PARMCE_PRAGMA(clang attribute pop)
#else
#define PARMCE_BEGIN_TARGET(features) \
  PARMCE_PRAGMA(GCC push_options) PARMCE_PRAGMA(GCC target(features))
#define PARMCE_END_TARGET PARMCE_PRAGMA(GCC pop_options)
#endif

#define PARMCE_INLINE [[gnu::always_inline]] inline

namespace parmce {

using Half = std::uint32_t;
inline constexpr std::size_t kHalfBits = 32;
inline constexpr Word kEachByte = 0x0101010101010101;
inline constexpr Word kOneBitEach = 0x8040201008040201;  // Byte i has bit i.

// Small nodes are searched so many at a time: see small.inc.
inline constexpr std::size_t kWaveNodes = 32;
inline constexpr std::size_t kWaveBranches = kWaveNodes * kHalfBits;

// What one pass over a narrow node's rows learns.
struct Survey {
  Word universal = 0;  // The candidates that are adjacent to all others.
  Word pivot = 0;      // The best pivot's row, once those are taken.
};

// Stands for the number of excluded rows when one of them covers every candidate.
inline constexpr std::size_t kCovered = ~std::size_t{0};

// For a loop over eight members of a set that may have fewer: the missing ones have places beyond
// its width. For a Half that needs no test for 0.
template <class Row>
PARMCE_INLINE Word with_stand_ins(Row set) {
  return sizeof set == sizeof(Word) ? set : set | Word{0xff} << kHalfBits;
}
template <class Row>
PARMCE_INLINE std::size_t lowest_place(Word rest) {
  return sizeof(Row) == sizeof(Word) ? std::countr_zero(rest) : __builtin_ctzll(rest);
}

// Copies to `kept` the excluded rows that are adjacent to all of `taken` and to some candidate.
// Returns their number, or kCovered if one could join every clique of the branch.
inline std::size_t keep_one_by_one(const Word* excluded, std::size_t excluded_count, Word taken,
                                   Word candidates, Word* kept) {
  std::size_t count = 0;
  bool covered = false;
  for (std::size_t i = 0; i < excluded_count; ++i) {
    const Word row = excluded[i];
    const bool stays = (taken & ~row) == 0;
    covered |= stays & ((candidates & ~row) == 0);
    kept[count] = row;
    count += stays & ((candidates & row) != 0);
  }
  return covered ? kCovered : count;
}

namespace portable {
extern const KernelMakers kMakers;
}
namespace neon {
extern const KernelMakers kMakers;
}
namespace popcnt {
extern const KernelMakers kMakers;
}
namespace sse4 {
extern const KernelMakers kMakers;
}
namespace avx2_nopext {
extern const KernelMakers kMakers;
}
namespace avx2 {
extern const KernelMakers kMakers;
}

}  // namespace parmce
