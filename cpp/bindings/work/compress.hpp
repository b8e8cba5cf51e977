// The codecs are Python's. This is the one place where background work takes the GIL: for a moment,
// since each codec releases it while it runs.
#pragma once

#include "base/threads/stack.hpp"
#include "base/threads/thread.hpp"
#include "bindings/bindings.hpp"
#include "io/output/compressor.hpp"

namespace parmce {

// `function` must outlive the result. Never wait for a thread that calls it while holding the GIL.
inline Compress compress_with(py::handle function) {
  return [function](std::string_view text, Block& segment) {
    std::exception_ptr failure;
    const auto call = [&] {
      try {
        const py::gil_scoped_acquire held;
        const py::bytes result =
            function(py::memoryview::from_memory(text.data(), py::ssize_t(text.size())));
        const std::string_view bytes(result);
        segment.bytes.resize(segment.size = bytes.size());
        std::ranges::copy(bytes, segment.bytes.data());
      } catch (...) {
        failure = std::current_exception();
      }
    };
    if (is_on_new_stack()) {  // Python 3.14 would take that for an overflow.
      const Thread on_its_own_stack(call);
    } else {
      call();
    }
    if (failure) std::rethrow_exception(failure);
  };
}

}  // namespace parmce
