#include "questions/count/tables/stored_rows.hpp"

#include <array>

#include "base/errors.hpp"
#include "io/base128.hpp"

namespace parmce {
namespace {

void append_leb128(Word number, std::string& bytes) {
  std::array<char, kWordBits / 7 + 1> digits;
  bytes.append(digits.data(), put_base128(number, digits.data()));
}

// Removes it from the front of `bytes`.
Word take_leb128(std::string_view& bytes) {
  Word number = 0;
  for (std::size_t shift = 0; shift < kWordBits && !bytes.empty(); shift += 7) {
    const Word byte = static_cast<unsigned char>(bytes.front());
    bytes.remove_prefix(1);
    number |= (byte & 0x7f) << shift;
    if (byte < 0x80) return number;
  }
  throw Error("a part of the job has a damaged table");
}

}  // namespace

std::string encode_rows(const PairRows& rows, const StopFlag& stop) {
  std::string bytes;
  Vertex vertex = 0;
  Vertex other = 0;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    stop.check();
    const BigCount cliques = rows.cliques[row];
    if (cliques.is_zero()) continue;
    if (rows.vertices[row] != vertex) other = 0;
    append_leb128(rows.vertices[row] - std::exchange(vertex, rows.vertices[row]), bytes);
    append_leb128(rows.others[row] - std::exchange(other, rows.others[row]), bytes);
    append_leb128(cliques.limbs().size(), bytes);
    for (const Word limb : cliques.limbs()) append_leb128(limb, bytes);
  }
  return bytes;
}

void add_encoded_rows(std::string_view bytes, PairTable& table, const StopFlag& stop) {
  Vertex vertex = 0;
  Vertex other = 0;
  while (!bytes.empty()) {
    stop.check();
    const Word step = take_leb128(bytes);
    vertex += step;
    other = (step == 0 ? other : 0) + take_leb128(bytes);
    const Word length = take_leb128(bytes);
    BigCount cliques = take_leb128(bytes);
    if (length > 1) {
      BigCount::Limbs limbs = {cliques.limbs()[0]};
      while (limbs.size() < length) limbs.push_back(take_leb128(bytes));
      cliques = BigCount::from_limbs(std::move(limbs));
    }
    table.add(vertex, other, cliques);
  }
}

}  // namespace parmce
