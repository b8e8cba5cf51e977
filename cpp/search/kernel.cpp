#include "search/kernel.hpp"

#include <cstdlib>

#include "base/errors.hpp"
#include "search/kernel/variant.hpp"

namespace parmce {

const std::vector<KernelVariant>& kernel_variants() {
  static const std::vector<KernelVariant> variants = [] {
    std::vector<KernelVariant> usable = {{"portable", portable::make_kernel}};
#ifdef __x86_64__
    if (!__builtin_cpu_supports("popcnt")) return usable;
    usable.push_back({"popcnt", popcnt::make_kernel});
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2")) return usable;
    // Before Zen 3, AMD's pext takes hundreds of cycles.
    const bool slow_pext = __builtin_cpu_is("amdfam15h") || __builtin_cpu_is("amdfam17h");
    usable.insert(usable.end() - (slow_pext ? 1 : 0), {"avx2", avx2::make_kernel});
#endif
    return usable;
  }();
  return variants;
}

const KernelVariant& chosen_kernel() {
  const char* const wanted = std::getenv("PARMCE_KERNEL");
  if (wanted == nullptr || *wanted == '\0') return kernel_variants().back();
  std::string names;
  for (const KernelVariant& variant : kernel_variants()) {
    if (variant.name == wanted) return variant;
    names += (names.empty() ? "" : ", ") + variant.name;
  }
  throw Error("PARMCE_KERNEL is '" + std::string(wanted) + "', but this CPU runs only: " + names);
}

}  // namespace parmce
