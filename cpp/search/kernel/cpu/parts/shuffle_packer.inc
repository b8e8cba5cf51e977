// Packs and unpacks without pext and pdep: a byte shuffle brings each wanted bit a byte of its own,
// and a test of all bytes gathers them. It needs `from_word`, and what vector_small.inc needs.

// Bit i of its result is bit places[i] of a word, or 0 if that place is 64.
template <std::size_t kBits>
class BitPicker {
 public:
  static constexpr std::size_t kVectors = (kBits + sizeof(Bytes) - 1) / sizeof(Bytes);

  PARMCE_INLINE void set(std::size_t vector, Bytes places) {
    bytes_[vector] = places >> 3;  // Bytes 8 to 15 of the word's vector are 0.
    bits_[vector] = shuffle(in_each_half(kOneBitEach), places & 7);
  }

  PARMCE_INLINE Word operator()(Word word) const {
    const Bytes whole = in_each_half(word);
    Word picked = 0;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < kVectors; ++i) {
      const Bytes own_bits = shuffle(whole, bytes_[i]) & bits_[i];
      picked |= Word{top_bits(Bytes(own_bits == bits_[i]))} << i * sizeof(Bytes);
    }
    return picked;
  }

 private:
  Bytes bytes_[kVectors];
  Bytes bits_[kVectors];
};

// The places of up to eight bits, a byte each, with stand-ins for those that are missing.
template <class Row>
PARMCE_INLINE Word eight_places(Row mask) {
  Word places = 0;
  Word rest = with_stand_ins(mask);
#pragma GCC unroll 8
  for (int i = 0; i < 8; ++i, rest &= rest - 1) places |= Word{lowest_place<Row>(rest)} << 8 * i;
  return places;
}

template <std::size_t kBits, class Row>
class Packer : public BitPicker<kBits> {
 public:
  PARMCE_INLINE explicit Packer(Row mask) {
    if constexpr (kBits == 8) {
      this->set(0, from_word(eight_places(mask), kWordBits * kEachByte));
    } else {
      std::array<std::uint8_t, 2 * kBits> places;
      std::size_t count = 0;
#pragma GCC unroll 8
      for (std::size_t first = 0; first < kWordBits; first += 8) {
        const Word byte = mask >> first & 0xff;
        const Word eight = kKeptLanes[byte] + first * kEachByte;
        std::memcpy(&places[count], &eight, sizeof eight);
        count += count_bits(byte);
      }
      std::memset(&places[count], kWordBits, kBits);
      for (std::size_t i = 0; i < this->kVectors; ++i) {
        this->set(i, Bytes(load(&places[i * sizeof(Bytes)])));
      }
    }
  }
};

template <std::size_t kBits>
class Unpacker : public BitPicker<kWordBits> {
 public:
  PARMCE_INLINE explicit Unpacker(Word mask) {
    std::array<std::uint8_t, kWordBits> ranks;
    ranks.fill(kWordBits);
    for (int rank = 0; mask != 0; mask &= mask - 1) ranks[std::countr_zero(mask)] = rank++;
    for (std::size_t i = 0; i < kVectors; ++i) set(i, Bytes(load(&ranks[i * sizeof(Bytes)])));
  }
};

// A leaf has few cliques, so this one is quicker to make: a table for each two bits.
template <>
class Unpacker<8> {
 public:
  PARMCE_INLINE explicit Unpacker(Word mask) {
#pragma GCC unroll 4
    for (auto& table : tables_) {
      const Word first = mask & -mask;
      mask ^= first;
      const Word second = mask & -mask;
      mask ^= second;
      table = {0, first, second, first | second};
    }
  }
  PARMCE_INLINE Word operator()(Word packed) const {
    return tables_[0][packed & 3] | tables_[1][packed >> 2 & 3] | tables_[2][packed >> 4 & 3] |
           tables_[3][packed >> 6];
  }

 private:
  std::array<std::array<Word, 4>, 4> tables_;
};
