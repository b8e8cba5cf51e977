// The kernel for x86-64 CPUs with SSE4.1 and popcnt, but no AVX2.
#include "search/kernel/cpu/variant.hpp"

#ifdef __x86_64__
PARMCE_BEGIN_TARGET("popcnt,ssse3,sse4.1")
namespace parmce::sse4 {

using Bytes = std::uint8_t __attribute__((vector_size(16)));

PARMCE_INLINE int count_bits(Word word) { return __builtin_popcountll(word); }
PARMCE_INLINE Bytes shuffle(Bytes table, Bytes indices) {
  return Bytes(_mm_shuffle_epi8(__m128i(table), __m128i(indices)));
}
PARMCE_INLINE Half top_bits(Bytes bytes) { return _mm_movemask_epi8(__m128i(bytes)); }

PARMCE_INLINE Bytes largest(Bytes bytes) {
  const __m128i pairs = _mm_max_epu8(__m128i(bytes), _mm_srli_epi16(__m128i(bytes), 8));
  return ~shuffle(Bytes(_mm_minpos_epu16(_mm_andnot_si128(pairs, _mm_set1_epi16(255)))), Bytes{});
}

PARMCE_INLINE void split_bytes(const Half* rows, Bytes* bytes) {
  const __m128i by_byte = _mm_setr_epi8(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
  __m128 fours[4];  // Byte k of four rows is in lane k.
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) {
    const __m128i four = _mm_loadu_si128(reinterpret_cast<const __m128i*>(rows) + i);
    fours[i] = __m128(_mm_shuffle_epi8(four, by_byte));
  }
  _MM_TRANSPOSE4_PS(fours[0], fours[1], fours[2], fours[3]);
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) bytes[i] = Bytes(fours[i]);
}

#include "search/kernel/cpu/parts/vectors_128.inc"

}  // namespace parmce::sse4
PARMCE_END_TARGET
#endif
