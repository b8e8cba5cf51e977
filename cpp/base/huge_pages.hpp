#pragma once

#include <sys/mman.h>

#include <cstdint>

#include "base/buffer.hpp"

namespace parmce {

// Sizes an empty buffer that will be filled whole and then read at random. Huge pages spare it
// most of its page faults and TLB misses, on systems that give them only to those who ask.
template <class T>
void resize_on_huge_pages(Buffer<T>& buffer, std::size_t size) {
  buffer.resize(size);
#ifdef MADV_HUGEPAGE
  constexpr std::uintptr_t kHugePage = 2 << 20;
  char* const begin = reinterpret_cast<char*>(buffer.data());
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(begin) % kHugePage;
  const std::size_t bytes = size * sizeof(T);
  if (skipped + kHugePage <= bytes) madvise(begin + skipped, bytes - skipped, MADV_HUGEPAGE);
#endif
}

}  // namespace parmce
