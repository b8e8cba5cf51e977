// The kernel for 64-bit ARM, where every CPU has NEON.
#include "search/kernel/cpu/variant.hpp"

#ifdef PARMCE_NEON
namespace parmce::neon {

using Bytes = std::uint8_t __attribute__((vector_size(16)));

PARMCE_INLINE int count_bits(Word word) { return __builtin_popcountll(word); }
PARMCE_INLINE Bytes shuffle(Bytes table, Bytes indices) {
  return Bytes(vqtbl1q_u8(uint8x16_t(table), uint8x16_t(indices)));
}

PARMCE_INLINE Half top_bits(Bytes bytes) {
  const uint8x16_t weights = vreinterpretq_u8_u64(vdupq_n_u64(kOneBitEach));
  const uint8x16_t set = vandq_u8(vcltzq_s8(int8x16_t(bytes)), weights);
  // The two halves, interleaved, sum to the low and the high byte.
  return vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(set, vextq_u8(set, set, 8))));
}

PARMCE_INLINE Bytes largest(Bytes bytes) { return Bytes(vdupq_n_u8(vmaxvq_u8(uint8x16_t(bytes)))); }

PARMCE_INLINE void split_bytes(const Half* rows, Bytes* bytes) {
  const uint8x16x4_t split = vld4q_u8(reinterpret_cast<const std::uint8_t*>(rows));
  for (int i = 0; i < 4; ++i) bytes[i] = Bytes(split.val[i]);
}

#include "search/kernel/cpu/parts/vectors_128.inc"

}  // namespace parmce::neon
#endif
