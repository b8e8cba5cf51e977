#include "search/kernel/kernel.hpp"

#include <cstdlib>

#include "base/errors.hpp"
#include "search/kernel/cpu/variant.hpp"

#ifdef __x86_64__
#include <cpuid.h>
#endif

namespace parmce {
namespace {

#ifdef __x86_64__
// Asks the CPU itself: what __builtin_cpu_supports knows of a vendor depends on the compiler's age.
struct X86 {
  X86() {
    unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
    __get_cpuid(0, &eax, &ebx, &ecx, &edx);
    constexpr unsigned kHygon = 0x6f677948;  // "Hygo"
    const bool designed_by_amd = ebx == signature_AMD_ebx || ebx == kHygon;

    __get_cpuid(1, &eax, &ebx, &ecx, &edx);
    popcnt = (ecx & bit_POPCNT) != 0;
    sse4 = (ecx & bit_SSSE3) != 0 && (ecx & bit_SSE4_1) != 0;
    // Before Zen 3, pext takes hundreds of cycles. Hygon's family 0x18 is Zen 1.
    constexpr unsigned kZen3Family = 0x19;
    slow_pext = designed_by_amd && (eax >> 8 & 0xf) + (eax >> 20 & 0xff) < kZen3Family;

    if ((ecx & bit_OSXSAVE) == 0) return;
    constexpr unsigned kVectorRegisters = 0b110;  // That the system saves them at a switch.
    asm volatile("xgetbv" : "=a"(eax), "=d"(edx) : "c"(0));
    if ((eax & kVectorRegisters) != kVectorRegisters) return;
    constexpr unsigned kWanted = bit_AVX2 | bit_BMI | bit_BMI2;
    avx2 = __get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) != 0 && (ebx & kWanted) == kWanted;
  }

  bool popcnt = false;
  bool sse4 = false;
  bool avx2 = false;  // With BMI and BMI2.
  bool slow_pext = false;
};
#endif

}  // namespace

// There is none for AVX-512: sixteen lanes in the inner loops are no faster on Skylake.
const std::vector<KernelVariant>& kernel_variants() {
  static const std::vector<KernelVariant> variants = [] {
    std::vector<KernelVariant> usable = {{portable::kMakers, "portable"}};
#ifdef __x86_64__
    const X86 cpu;
    if (!cpu.popcnt) return usable;
    usable.push_back({popcnt::kMakers, "popcnt"});
    if (cpu.sse4) usable.push_back({sse4::kMakers, "sse4"});
    if (!cpu.avx2) return usable;
    usable.push_back({avx2_nopext::kMakers, "avx2_nopext", true});
    usable.insert(cpu.slow_pext ? usable.begin() : usable.end(), {avx2::kMakers, "avx2", true});
#elif defined(PARMCE_NEON)
    usable.push_back({neon::kMakers, "neon"});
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
