#pragma once

#include <cstdlib>
#include <memory>
#include <new>

namespace parmce {

// A zero-filled array that costs time and memory only for the pages that are touched. It suits a
// thread's table over all vertices, of which the thread may see few.
template <class T>
class Zeroed {
 public:
  explicit Zeroed(std::size_t size) : items_(static_cast<T*>(std::calloc(size + 1, sizeof(T)))) {
    if (!items_) throw std::bad_alloc();
  }
  T& operator[](std::size_t i) { return items_.get()[i]; }
  const T& operator[](std::size_t i) const { return items_.get()[i]; }

 private:
  struct Free {
    void operator()(T* items) const { std::free(items); }
  };
  std::unique_ptr<T, Free> items_;
};

}  // namespace parmce
