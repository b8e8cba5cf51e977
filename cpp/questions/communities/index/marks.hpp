#pragma once

#include <cstdint>

#include "base/memory/zeroed.hpp"

namespace parmce {

// A set of vertices that is cleared in constant time, by timestamps. Not thread-safe: make one for
// each thread.
class Marks {
 public:
  explicit Marks(std::size_t count) : count_(count), marks_(count) {}

  void clear() {
    if (++current_ != 0) return;
    marks_ = Zeroed<std::uint32_t>(count_);
    current_ = 1;
  }
  bool has(std::size_t i) const { return marks_[i] == current_; }
  void set(std::size_t i) { marks_[i] = current_; }

 private:
  std::size_t count_;
  Zeroed<std::uint32_t> marks_;
  std::uint32_t current_ = 1;
};

}  // namespace parmce
