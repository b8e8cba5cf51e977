// The kernel for any CPU.
#include "search/kernel/cpu/variant.hpp"

namespace parmce::portable {

PARMCE_INLINE int count_bits(Word word) { return portable_popcount(word); }

#include "search/kernel/cpu/parts/four_vertices.inc"
#include "search/kernel/cpu/parts/scalar_narrow.inc"
#include "search/kernel/cpu/parts/scalar_packer.inc"
#include "search/kernel/cpu/parts/scalar_small.inc"
// The kernel comes last: it calls whatever is declared above.
#include "search/kernel/kernel.inc"

}  // namespace parmce::portable
