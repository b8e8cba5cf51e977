#pragma once

#include <algorithm>
#include <charconv>
#include <string_view>

#include "base/ids.hpp"
#include "base/memory/buffer.hpp"

namespace parmce {

// No sign and no leading zero, of any length.
inline bool is_plain_integer(std::string_view label) {
  return !label.empty() && (label[0] != '0' || label.size() == 1) &&
         std::ranges::all_of(label, [](char c) { return c >= '0' && c <= '9'; });
}

// Label order: plain integers first, by value, then all others by their UTF-8 bytes.
inline bool label_less(std::string_view a, std::string_view b) {
  const bool integer = is_plain_integer(a);
  if (integer != is_plain_integer(b)) return integer;
  return integer && a.size() != b.size() ? a.size() < b.size() : a < b;
}

// Decides most comparisons: it never contradicts label order, but long labels may tie. All labels
// that are not integers must share their first `shared` bytes.
inline std::uint64_t order_key(std::string_view label, std::size_t shared = 0) {
  constexpr std::uint64_t kTextKeys = std::uint64_t{1} << 63;
  std::uint64_t key = 0;
  if (is_plain_integer(label)) {
    const bool fits =
        std::from_chars(label.data(), label.data() + label.size(), key).ec == std::errc();
    return fits ? std::min(key, kTextKeys - 1) : kTextKeys - 1;
  }
  for (std::size_t i = shared; i < shared + sizeof key; ++i) {
    key = key << 8 | (i < label.size() ? static_cast<unsigned char>(label[i]) : 0);
  }
  return kTextKeys | key >> 1;
}

// The UTF-8 text of each vertex, stored back to back.
struct Labels {
  Buffer<std::uint64_t> offsets = Buffer<std::uint64_t>(1, 0);
  Buffer<char> text;

  Vertex size() const { return static_cast<Vertex>(offsets.size() - 1); }
  std::string_view operator[](Vertex v) const {
    return {text.data() + offsets[v], text.data() + offsets[v + 1]};
  }
  void push_back(std::string_view label) {
    text.insert(text.end(), label.begin(), label.end());
    offsets.push_back(text.size());
  }

  // Needs the labels in label order. Returns kNoVertex if there is no such label.
  Vertex find(std::string_view label) const {
    Vertex low = 0;
    for (Vertex high = size(); low < high;) {
      const Vertex middle = low + (high - low) / 2;
      if (label_less((*this)[middle], label)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low < size() && (*this)[low] == label ? low : kNoVertex;
  }
};

}  // namespace parmce
