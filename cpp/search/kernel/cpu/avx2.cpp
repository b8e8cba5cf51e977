// The kernel for x86-64 CPUs with AVX2 and a fast pext.
#include "search/kernel/cpu/variant.hpp"

#ifdef __x86_64__
PARMCE_BEGIN_TARGET("popcnt,bmi,bmi2,avx2")
namespace parmce::avx2 {

#include "search/kernel/cpu/parts/avx2_vectors.inc"

template <std::size_t kBits, class Row>
struct Packer {
  PARMCE_INLINE Word operator()(Row spread) const { return _pext_u64(spread, mask); }
  Word mask;
};

template <std::size_t kBits>
struct Unpacker {
  PARMCE_INLINE Word operator()(Word packed) const { return _pdep_u64(packed, mask); }
  Word mask;
};

// The kernel comes last: it calls whatever is declared above.
#include "search/kernel/kernel.inc"

}  // namespace parmce::avx2
PARMCE_END_TARGET
#endif
