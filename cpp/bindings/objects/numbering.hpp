#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "base/ids.hpp"
#include "base/memory/buffer.hpp"
#include "bindings/bindings.hpp"

namespace parmce {

// Of a bounded length, for a message.
std::string short_repr(py::handle value);

// Numbers Python objects from 0 as they first appear, with the equality of a dict. It looks them up
// a batch at a time, so that the cache misses of a batch overlap, which a dict cannot do.
class ObjectNumbering {
 public:
  // The label's number joins `numbers`, at the latest in `flush`.
  void push(py::object label) {
    batch_[waiting_++] = std::move(label);
    if (waiting_ == kBatch) flush();
  }
  // Throws InputError for a label without a hash. It also runs Python's signal handlers.
  void flush();

  Vertex find(py::handle label);  // kNoVertex if it has no number.

  py::list labels;  // By number.
  Buffer<Vertex> numbers;

 private:
  static constexpr std::size_t kBatch = 128;

  // `identity` is the label's address, or for a small integer twice its value plus one. So most
  // labels are recognised without a look at the object in the table. It is 0 in an empty slot.
  struct Slot {
    std::uintptr_t identity;
    std::uint32_t hash;
    Vertex number;
  };

  static Slot key_of(py::handle label);
  Slot& first_slot(std::uint32_t hash) { return slots_[hash & (slots_.size() - 1)]; }
  Slot& slot_of(const Slot& key, py::handle label);
  void make_room(std::size_t count);

  std::vector<Slot> slots_ = std::vector<Slot>(1);
  std::array<py::object, kBatch> batch_;
  std::size_t waiting_ = 0;
  std::size_t flushes_ = 0;
};

}  // namespace parmce
