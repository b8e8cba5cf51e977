#pragma once

#include "bindings/bindings.hpp"
#include "io/output/block_queue.hpp"

namespace parmce {

// Hands background work the packed blocks that a Python iterator yields, as fast as it takes them.
// The iterator must not wait: when it has nothing yet, it yields an empty block.
class Feed {
 public:
  explicit Feed(py::iterator source) : source_(std::move(source)) {}

  // For the Python thread, as often as it likes.
  void top_up() {
    while (source_ && blocks.has_room()) {
      const auto next = py::reinterpret_steal<py::object>(PyIter_Next(source_.ptr()));
      if (!next) {
        if (PyErr_Occurred() != nullptr) throw py::error_already_set();
        source_ = {};
        return blocks.close();
      }
      // Not `cast`, which would keep every block alive until the call from Python returns.
      const auto bytes = std::string_view(py::bytes(next));
      if (bytes.empty()) return;
      Block block = Block::of(bytes);
      blocks.push(block);
    }
  }

  BlockQueue blocks;

 private:
  py::object source_;
};

}  // namespace parmce
