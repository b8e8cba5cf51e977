// Recursion as deep as memory allows, on any thread and whatever `ulimit -s` says. A function whose
// depth grows with the input starts with:
//
//   if (stack_is_low()) return on_new_stack([&] { the_same_call(); });
#pragma once

#include <cstddef>
#include <functional>

namespace parmce {

// Of each thread that parmce starts, and of each further stack. It is what oneTBB gives a worker.
inline constexpr std::size_t kStackBytes = std::size_t{4} << 20;

bool stack_is_low() noexcept;

// Calls `work` on this thread but on a fresh stack. Throws what it threw, or std::bad_alloc.
void on_new_stack(const std::function<void()>& work);
bool is_on_new_stack() noexcept;

}  // namespace parmce
