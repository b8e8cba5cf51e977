#include "io/parse/odd_labels.hpp"

#include <algorithm>

namespace parmce {
namespace {

constexpr Vertex kLabelsPerScan = 256;

// Without a branch, so that it vectorises: nearly all text passes.
bool is_all_visible_ascii(std::string_view text) {
  std::uint8_t other = 0;
  for (const char c : text) other |= static_cast<signed char>(c) <= ' ';
  return other == 0;
}

bool may_hide_something(std::string_view label) {
  if (label.starts_with(' ') || label.ends_with(' ')) return true;
  for (std::size_t i = 0; i < label.size(); ++i) {
    const auto byte = [&](std::size_t ahead) -> unsigned {
      return i + ahead < label.size() ? static_cast<unsigned char>(label[i + ahead]) : 0;
    };
    const unsigned lead = byte(0);
    if (lead > ' ' && lead < 0xC2) continue;
    const unsigned pair = lead << 8 | byte(1);
    const bool blank = lead < ' ' || pair == 0x2020 || pair == 0xC2A0 || pair == 0xC2AD;
    const bool combining = lead == 0xCC || lead == 0xCD || (pair == 0xE382 && byte(2) / 4 == 0x26);
    // General punctuation has the other spaces, the joiners and the marks of direction.
    const bool format = pair == 0xE280 || pair == 0xE281 || pair == 0xEFBB || pair == 0xEFB8 ||
                        (pair == 0xE380 && byte(2) == 0x80);
    if (blank || combining || format) return true;
  }
  return false;
}

}  // namespace

std::vector<std::string_view> find_odd_labels(const Labels& labels, std::size_t limit) {
  std::vector<std::string_view> odd;
  for (Vertex begin = 0; begin < labels.size(); begin += kLabelsPerScan) {
    const Vertex end = std::min(begin + kLabelsPerScan, labels.size());
    const char* const text = labels.text.data();
    if (is_all_visible_ascii({text + labels.offsets[begin], text + labels.offsets[end]})) continue;
    for (Vertex v = begin; v < end && odd.size() < limit; ++v) {
      if (may_hide_something(labels[v])) odd.push_back(labels[v]);
    }
  }
  return odd;
}

}  // namespace parmce
