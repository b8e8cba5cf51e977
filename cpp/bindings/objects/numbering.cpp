#include "bindings/objects/numbering.hpp"

#include <bit>

#include "base/errors.hpp"
#include "bindings/work/background.hpp"
#include "graph/build/limits.hpp"

namespace parmce {

std::string short_repr(py::handle value) {
  return py::str(py::module_::import("reprlib").attr("repr")(value));
}

namespace {

[[gnu::noinline]] Py_hash_t hash_of(py::handle label) {
  const Py_hash_t hash = PyObject_Hash(label.ptr());
  if (hash != -1) return hash;
  if (PyErr_ExceptionMatches(PyExc_TypeError) == 0) throw py::error_already_set();
  PyErr_Clear();
  throw InputError("labels must be hashable, unlike " + short_repr(label));
}

}  // namespace

inline ObjectNumbering::Slot ObjectNumbering::key_of(py::handle label) {
  constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
  constexpr long kSmallLimit = 1 << 30;  // Below it, on any platform, an integer is its own hash.
  int overflow = 0;
  long hash =
      PyLong_CheckExact(label.ptr()) ? PyLong_AsLongAndOverflow(label.ptr(), &overflow) : -1;
  std::uintptr_t identity = 2 * static_cast<std::uintptr_t>(hash) + 1;
  if (hash < 0 || hash >= kSmallLimit) {
    hash = hash_of(label);
    identity = reinterpret_cast<std::uintptr_t>(label.ptr());
  }
  return {identity, static_cast<std::uint32_t>(hash * kGoldenRatio >> 32), kNoVertex};
}

// The label's slot, or the empty one where it belongs.
inline ObjectNumbering::Slot& ObjectNumbering::slot_of(const Slot& key, py::handle label) {
  for (std::uint32_t probe = key.hash;; ++probe) {
    Slot& slot = first_slot(probe);
    if (slot.identity == key.identity || slot.identity == 0) return slot;
    if (slot.hash != key.hash) continue;
    const py::handle known = slot.identity % 2 == 0 ? std::bit_cast<PyObject*>(slot.identity)
                                                    : PyList_GET_ITEM(labels.ptr(), slot.number);
    if (known.equal(label)) return slot;
  }
}

void ObjectNumbering::make_room(std::size_t count) {
  if (count > kMaxVertices) throw InputError(kManyVertices);
  if (3 * count < 2 * slots_.size()) return;
  for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(std::bit_ceil(2 * count)))) {
    if (slot.identity == 0) continue;
    std::uint32_t probe = slot.hash;
    while (first_slot(probe).identity != 0) ++probe;
    first_slot(probe) = slot;
  }
}

void ObjectNumbering::flush() {
  constexpr std::size_t kFlushesPerTurn =
      1024;  // A few milliseconds, before other threads get one.
  if (++flushes_ % kFlushesPerTurn == 0) {
    const WithoutGil released;
  }
  check_signals();
  const std::size_t count = std::exchange(waiting_, 0);
  make_room(labels.size() + count);
  std::array<Slot, kBatch> keys;
  for (std::size_t i = 0; i < count; ++i) {
    keys[i] = key_of(batch_[i]);
    __builtin_prefetch(&first_slot(keys[i].hash));
  }
  constexpr std::size_t kCachedLabels = 4096;
  for (std::size_t i = 0; i < count && slots_.size() > kCachedLabels; ++i) {
    const std::uintptr_t known = first_slot(keys[i].hash).identity;
    if (known % 2 != 0) continue;
    constexpr std::size_t kTextOffset = sizeof(PyASCIIObject);
    __builtin_prefetch(std::bit_cast<const void*>(known));
    __builtin_prefetch(std::bit_cast<const void*>(known + kTextOffset));
  }
  numbers.resize(numbers.size() + count);
  Vertex* const found = numbers.data() + numbers.size() - count;
  for (std::size_t i = 0; i < count; ++i) {
    const py::object label = std::move(batch_[i]);
    Slot& slot = slot_of(keys[i], label);
    if (slot.identity == 0) {
      slot = {keys[i].identity, keys[i].hash, static_cast<Vertex>(labels.size())};
      labels.append(label);
    }
    found[i] = slot.number;
  }
}

Vertex ObjectNumbering::find(py::handle label) {
  const Slot& slot = slot_of(key_of(label), label);
  return slot.identity == 0 ? kNoVertex : slot.number;
}

}  // namespace parmce
