// The kernel for x86-64 CPUs that have popcnt but no SSE4.1.
#include "search/kernel/cpu/variant.hpp"

#ifdef __x86_64__
PARMCE_BEGIN_TARGET("popcnt")
namespace parmce::popcnt {

PARMCE_INLINE int count_bits(Word word) { return __builtin_popcountll(word); }

#include "search/kernel/cpu/parts/four_vertices.inc"
#include "search/kernel/cpu/parts/scalar_narrow.inc"
#include "search/kernel/cpu/parts/scalar_packer.inc"
#include "search/kernel/cpu/parts/scalar_small.inc"
// The kernel comes last: it calls whatever is declared above.
#include "search/kernel/kernel.inc"

}  // namespace parmce::popcnt
PARMCE_END_TARGET
#endif
