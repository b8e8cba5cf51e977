// What both AVX2 variants share: the operations that vector_small.inc needs, and the inner loops of
// a narrow node, which repay only vectors this wide.

using Bytes = std::uint8_t __attribute__((vector_size(32)));
using Lanes = std::int32_t __attribute__((vector_size(32)));
using Words = std::int64_t __attribute__((vector_size(32)));

PARMCE_INLINE int count_bits(Word word) { return __builtin_popcountll(word); }
PARMCE_INLINE __m256i load(const void* bytes) {
  return _mm256_loadu_si256(static_cast<const __m256i*>(bytes));
}

// A shuffle stays within each 16 bytes, so its table must be in both.
PARMCE_INLINE Bytes shuffle(Bytes table, Bytes indices) {
  return Bytes(_mm256_shuffle_epi8(__m256i(table), __m256i(indices)));
}
PARMCE_INLINE Bytes in_each_half(const std::uint8_t* table) {
  return Bytes(
      _mm256_broadcastsi128_si256(_mm_loadu_si128(reinterpret_cast<const __m128i*>(table))));
}
PARMCE_INLINE Half top_bits(Bytes bytes) { return _mm256_movemask_epi8(__m256i(bytes)); }

PARMCE_INLINE Bytes spread_bits(Half bits) {
  const auto own_bit = Bytes(_mm256_set1_epi64x(kOneBitEach));
  const auto own_byte = Bytes(_mm256_setr_epi64x(0, kEachByte, 2 * kEachByte, 3 * kEachByte));
  return Bytes((shuffle(Bytes(_mm256_set1_epi32(bits)), own_byte) & own_bit) == own_bit);
}

PARMCE_INLINE Bytes largest(Bytes bytes) {
  __m128i most = _mm_max_epu8(_mm256_castsi256_si128(__m256i(bytes)),
                              _mm256_extracti128_si256(__m256i(bytes), 1));
  most = _mm_max_epu8(most, _mm_srli_epi16(most, 8));
  most = _mm_minpos_epu16(_mm_andnot_si128(most, _mm_set1_epi16(255)));
  return ~Bytes(_mm256_broadcastb_epi8(most));
}

PARMCE_INLINE void split_bytes(const Half* rows, Bytes* bytes) {
  const __m256i by_byte = _mm256_broadcastsi128_si256(
      _mm_setr_epi8(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15));
  __m256i eights[4];  // Byte k of eight rows is in word k.
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) {
    eights[i] = _mm256_permutevar8x32_epi32(_mm256_shuffle_epi8(load(rows + 8 * i), by_byte),
                                            _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
  }
  const __m256i even[] = {_mm256_unpacklo_epi64(eights[0], eights[1]),
                          _mm256_unpacklo_epi64(eights[2], eights[3])};
  const __m256i odd[] = {_mm256_unpackhi_epi64(eights[0], eights[1]),
                         _mm256_unpackhi_epi64(eights[2], eights[3])};
  bytes[0] = Bytes(_mm256_permute2x128_si256(even[0], even[1], 0x20));
  bytes[1] = Bytes(_mm256_permute2x128_si256(odd[0], odd[1], 0x20));
  bytes[2] = Bytes(_mm256_permute2x128_si256(even[0], even[1], 0x31));
  bytes[3] = Bytes(_mm256_permute2x128_si256(odd[0], odd[1], 0x31));
}

#include "search/kernel/cpu/parts/vector_small.inc"

PARMCE_INLINE Words broadcast_word(Word row) { return Words{} + static_cast<std::int64_t>(row); }

PARMCE_INLINE Half mask_of(Words truths) {
  return _mm256_movemask_ps(__m256(truths));
}  // Two bits each.

// A row's score, above its number. It fits the low lane of its word.
inline constexpr int kNumberBits = 24;
PARMCE_INLINE Words score(Words rows) {
  const Bytes in_nibble = in_each_half(kBitsInCommon[15].data());
  const Bytes in_byte = shuffle(in_nibble, Bytes(rows) & 15) + shuffle(in_nibble, Bytes(rows) >> 4);
  return Words(_mm256_sad_epu8(__m256i(in_byte), __m256i{})) << kNumberBits;
}
PARMCE_INLINE Lanes larger(Lanes a, Lanes b) { return a > b ? a : b; }

// As in scalar_narrow.inc.
PARMCE_INLINE Survey survey(const Word* rows, Word candidates, const Word* excluded,
                            std::size_t excluded_count) {
  const Words all = broadcast_word(candidates);
  Words number = {0, 1, 2, 3};
  Words self = {1, 2, 4, 8};
  Lanes best = {};
  Word universal = 0;
  for (int i = 0, end = std::bit_width(candidates); i < end; i += 4, number += 4) {
    const Words row = Words(load(rows + i)) & all;
    const Words is_universal = (row ^ self) == all;
    universal |= Word(_mm256_movemask_pd(__m256d(is_universal))) << i;
    best = larger(best, Lanes((score(row) | number) & ((all & self) == self) & ~is_universal));
    self = Words(_mm256_slli_epi64(__m256i(self), 4));
  }
  // Any pivot is correct, so rows whose numbers would not fit are passed over.
  const std::size_t count = std::min(excluded_count, (std::size_t{1} << kNumberBits) - kWordBits);
  number = Words{0, 1, 2, 3} + std::int64_t{kWordBits};
  for (std::size_t i = 0; i < count; i += 4, number += 4) {
    const Words row = Words(load(excluded + i)) & all;
    const Words usable =
        ((broadcast_word(universal) & ~row) == 0) & (number < broadcast_word(kWordBits + count));
    best = larger(best, Lanes((score(row) | number) & usable));
  }
  const std::size_t winner = std::max({best[0], best[2], best[4], best[6]}) & low_bits(kNumberBits);
  return {universal, *(winner < kWordBits ? rows + winner : excluded + (winner - kWordBits))};
}

PARMCE_INLINE std::size_t keep_excluded(const Word* excluded, std::size_t excluded_count,
                                        Word taken, Word candidates, Word* kept) {
  std::size_t lanes = 0;
  Words covered = {};
  Words number = {0, 1, 2, 3};
  for (std::size_t i = 0; i < excluded_count; i += 4, number += 4) {
    const Words row = Words(load(excluded + i));
    const Words common = row & broadcast_word(candidates);
    const Words stays =
        ((broadcast_word(taken) & ~row) == 0) & (number < broadcast_word(excluded_count));
    covered |= stays & (common == broadcast_word(candidates));
    const Half keep = mask_of(stays & (common != 0));
    const __m256i order = _mm256_cvtepu8_epi32(_mm_loadu_si64(&kKeptLanes[keep]));
    const __m256i packed = _mm256_permutevar8x32_epi32(__m256i(row), order);
    std::memcpy(kept + lanes / 2, &packed, sizeof packed);
    lanes += count_bits(keep);
  }
  return mask_of(covered) != 0 ? kCovered : lanes / 2;
}

// What few_vertices.inc needs. A vector is two groups of four lanes.
using Vertices = Lanes;

PARMCE_INLINE Vertices in_each_four(const Vertex* vertices) {
  return Vertices(in_each_half(reinterpret_cast<const std::uint8_t*>(vertices)));
}
PARMCE_INLINE Vertices turn_fours(Vertices fours) {
  return Vertices(_mm256_shuffle_epi32(__m256i(fours), _MM_SHUFFLE(0, 3, 2, 1)));
}
PARMCE_INLINE Word fours_found(Vertices low, Vertices high) {
  const __m256i both = _mm256_packs_epi32(__m256i(low), __m256i(high));
  const __m128i either = _mm256_castsi256_si128(both) | _mm256_extracti128_si256(both, 1);
  return _mm_movemask_epi8(_mm_packs_epi16(either, _mm_setzero_si128()));
}
