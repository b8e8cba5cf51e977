// Rows as a stream folder stores them. Each row stands alone, so the bytes of a stream do not
// depend on its blocks:
//   a byte       the RowAction; plus kHasTime, and kIsDate
//   two labels   each its size in base 128, and its text
//   a double     with kHasTime: the time
#include "io/rows.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "base/errors.hpp"
#include "io/base128.hpp"

namespace parmce {
namespace {

static_assert(std::endian::native == std::endian::little);
constexpr unsigned kActionBits = 3;
constexpr unsigned kHasTime = 4;
constexpr unsigned kIsDate = 8;
constexpr std::size_t kMostSizeBytes = 5;

}  // namespace

RowBlock RowBlock::part(std::size_t begin, std::size_t end) const {
  RowBlock rows;
  rows.has_dates = has_dates;
  for (std::size_t i = begin; i < std::min(end, size()); ++i) {
    rows.push_back(actions[i], source(i), target(i));
    if (!times.empty()) rows.times.push_back(times[i]);
    if (!lines.empty()) rows.lines.push_back(lines[i]);
  }
  return rows;
}

std::string RowBlock::to_bytes() const {
  std::string bytes(text_.size() + size() * (1 + 2 * kMostSizeBytes + sizeof(double)), '\0');
  char* at = bytes.data();
  for (std::size_t i = 0; i < size(); ++i) {
    const bool has_time = time(i) != kNoTime;
    const unsigned kind = has_time ? kHasTime | (has_dates ? kIsDate : 0) : 0;
    *at++ = static_cast<char>(static_cast<unsigned>(actions[i]) | kind);
    for (const std::string_view text : {source(i), target(i)}) {
      at = std::ranges::copy(text, put_base128(text.size(), at)).out;
    }
    if (has_time) std::memcpy(std::exchange(at, at + sizeof(double)), &times[i], sizeof(double));
  }
  bytes.resize(at - bytes.data());
  return bytes;
}

RowBlock RowBlock::from_bytes(std::string_view bytes) {
  const auto take = [&](std::size_t count) {
    if (count > bytes.size()) throw InputError("the stored rows are cut short");
    return std::exchange(bytes, bytes.substr(count)).substr(0, count);
  };
  const auto take_byte = [&] { return static_cast<unsigned char>(take(1)[0]); };
  const auto take_label = [&] {
    std::size_t size = 0;
    for (std::size_t i = 0, byte = 0x80; byte >= 0x80 && i < kMostSizeBytes; ++i) {
      byte = take_byte();
      size |= (byte & 0x7f) << 7 * i;
    }
    return take(size);
  };
  RowBlock rows;
  while (!bytes.empty()) {
    const unsigned kind = take_byte();
    const std::string_view source = take_label();
    rows.push_back(static_cast<RowAction>(kind & kActionBits), source, take_label());
    double& time = rows.times.emplace_back(kNoTime);
    if ((kind & kHasTime) != 0) std::memcpy(&time, take(sizeof time).data(), sizeof time);
    rows.has_dates |= (kind & kIsDate) != 0;
  }
  return rows;
}

}  // namespace parmce
