#pragma once

#include <memory>
#include <utility>
#include <vector>

namespace parmce {

template <class T>
struct UninitializedAllocator : std::allocator<T> {
  template <class U>
  struct rebind {
    using other = UninitializedAllocator<U>;
  };
  template <class U, class... Arguments>
  void construct(U* place, Arguments&&... arguments) {
    if constexpr (sizeof...(Arguments) == 0) {
      ::new (place) U;
    } else {
      ::new (place) U(std::forward<Arguments>(arguments)...);
    }
  }
};

// A vector whose `resize(n)` writes nothing, so the threads that fill it also take its page faults.
template <class T>
using Buffer = std::vector<T, UninitializedAllocator<T>>;

}  // namespace parmce
