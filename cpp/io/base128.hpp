// Numbers in seven bits a byte, the lowest first. The eighth bit says that more follow.
#pragma once

#include <cstddef>

namespace parmce {

// Returns the end of what it wrote.
inline char* put_base128(std::size_t number, char* at) {
  for (; number >= 0x80; number >>= 7) *at++ = static_cast<char>(number | 0x80);
  *at++ = static_cast<char>(number);
  return at;
}

}  // namespace parmce
