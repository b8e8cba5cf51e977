// The kernel in 128-bit vectors, for SSE and NEON. It needs `Bytes`, `count_bits`, `shuffle`,
// `top_bits`, `largest` and `split_bytes`.

PARMCE_INLINE Bytes load(const void* bytes) {
  Bytes vector;
  std::memcpy(&vector, bytes, sizeof vector);
  return vector;
}
PARMCE_INLINE Bytes from_word(Word word, Word rest) {
  using Words = Word __attribute__((vector_size(16)));
  return Bytes(Words{word, rest});
}
PARMCE_INLINE Bytes in_each_half(Word word) { return from_word(word, 0); }
PARMCE_INLINE Bytes in_each_half(const std::uint8_t* table) { return load(table); }

PARMCE_INLINE Bytes spread_bits(Half bits) {
  const Bytes own_bit = from_word(kOneBitEach, kOneBitEach);
  return Bytes((shuffle(from_word(bits, 0), from_word(0, kEachByte)) & own_bit) == own_bit);
}

#include "search/kernel/cpu/parts/four_vertices.inc"
#include "search/kernel/cpu/parts/scalar_narrow.inc"
#include "search/kernel/cpu/parts/shuffle_packer.inc"
#include "search/kernel/cpu/parts/vector_small.inc"
// The kernel comes last: it calls whatever is declared above.
#include "search/kernel/kernel.inc"
