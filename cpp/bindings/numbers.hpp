// Numbers wider than a word, to and from Python's integers.
#pragma once

#include "base/big_count.hpp"
#include "bindings/bindings.hpp"
#include "graph/vertex_weights.hpp"

namespace parmce {

inline py::int_ to_int(const BigCount& count) {
  const auto limbs = count.limbs();
  if (limbs.size() == 1) return limbs[0];
  std::string bytes;
  for (const Word limb : limbs) {
    for (int shift = 0; shift < 64; shift += 8) bytes.push_back(static_cast<char>(limb >> shift));
  }
  return py::type::of(py::int_()).attr("from_bytes")(py::bytes(bytes), "little");
}

inline py::int_ weight_to_int(Weight weight) {
  return py::int_(static_cast<Word>(weight >> 64)) << py::int_(64) |
         py::int_(static_cast<Word>(weight));
}

// Raises OverflowError if it is negative.
inline BigCount to_big_count(const py::handle& value) {
  const auto small = PyLong_AsUnsignedLongLong(value.ptr());
  if (PyErr_Occurred() == nullptr) return small;
  PyErr_Clear();
  BigCount::Limbs limbs(value.attr("bit_length")().cast<std::size_t>() / 64 + 1);
  const py::bytes bytes = value.attr("to_bytes")(8 * limbs.size(), "little");
  std::size_t i = 0;
  for (const unsigned char byte : std::string_view(bytes)) {
    limbs[i / 8] |= std::uint64_t{byte} << 8 * (i % 8);
    ++i;
  }
  return BigCount::from_limbs(std::move(limbs));
}

inline Weight to_weight(const py::handle& value) {
  int overflow = 0;
  const long long small = PyLong_AsLongLongAndOverflow(value.ptr(), &overflow);
  if (overflow == 0 && small >= 0) return small;
  if (PyErr_Occurred() != nullptr) throw py::error_already_set();
  const auto high = (value >> py::int_(64)).cast<Word>();
  if (high >= kWeightLimit >> 64) throw py::value_error("a weight passes the limit");
  return Weight{high} << 64 | PyLong_AsUnsignedLongLongMask(value.ptr());
}

inline VertexWeights to_weights(const py::handle& multiples) {
  std::vector<Weight> weights;
  weights.reserve(py::len(multiples));
  for (const py::handle weight : multiples) weights.push_back(to_weight(weight));
  return VertexWeights(std::move(weights));
}

}  // namespace parmce
