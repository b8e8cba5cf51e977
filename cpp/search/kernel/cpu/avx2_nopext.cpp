// The kernel for x86-64 CPUs with AVX2 whose pext takes hundreds of cycles: Zen 1 and 2.
#include "search/kernel/cpu/variant.hpp"

#ifdef __x86_64__
PARMCE_BEGIN_TARGET("popcnt,bmi,bmi2,avx2")
namespace parmce::avx2_nopext {

#include "search/kernel/cpu/parts/avx2_vectors.inc"

PARMCE_INLINE Bytes from_word(Word word, Word rest) {
  return Bytes(_mm256_set_epi64x(rest, rest, rest, word));
}
PARMCE_INLINE Bytes in_each_half(Word word) {
  return Bytes(_mm256_broadcastsi128_si256(_mm_cvtsi64_si128(word)));
}

#include "search/kernel/cpu/parts/shuffle_packer.inc"

// For a leaf, each lane shifts a candidate's bit to its top.
template <>
class Packer<8, Half> {
 public:
  PARMCE_INLINE explicit Packer(Half mask)
      : shifts_(31 - Lanes(_mm256_cvtepu8_epi32(_mm_cvtsi64_si128(eight_places(mask))))) {}
  PARMCE_INLINE Word operator()(Half spread) const {
    return mask_of(Words(_mm256_sllv_epi32(_mm256_set1_epi32(spread), __m256i(shifts_))));
  }

 private:
  Lanes shifts_;
};

// The kernel comes last: it calls whatever is declared above.
#include "search/kernel/kernel.inc"

}  // namespace parmce::avx2_nopext
PARMCE_END_TARGET
#endif
