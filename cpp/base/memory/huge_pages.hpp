#pragma once

#include <sys/mman.h>

#include <cstdint>

#include "base/memory/buffer.hpp"

namespace parmce {

// For memory that has yet to be touched, and will be used all over. Huge pages spare it most of its
// page faults and TLB misses, on systems that give them only to those who ask.
template <class T>
void ask_for_huge_pages([[maybe_unused]] T* items, [[maybe_unused]] std::size_t count) {
#ifdef MADV_HUGEPAGE
  constexpr std::uintptr_t kHugePage = 2 << 20;
  char* const begin = reinterpret_cast<char*>(items);
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(begin) % kHugePage;
  const std::size_t bytes = count * sizeof(T);
  if (skipped + kHugePage <= bytes) madvise(begin + skipped, bytes - skipped, MADV_HUGEPAGE);
#endif
}

// Sizes an empty vector or buffer.
template <class Vector>
void resize_on_huge_pages(Vector& vector, std::size_t size) {
  vector.reserve(size);
  ask_for_huge_pages(vector.data(), size);
  vector.resize(size);
}

}  // namespace parmce
