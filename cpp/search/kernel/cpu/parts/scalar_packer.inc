// Packs and unpacks bit by bit. variant.hpp says what the two do.

class Places {
 protected:
  PARMCE_INLINE explicit Places(Word mask) : mask_(mask) {
    if (is_identity()) return;
    for (Word rest = mask; rest != 0; rest &= rest - 1) places_[count_++] = std::countr_zero(rest);
  }
  PARMCE_INLINE bool is_identity() const { return (mask_ & (mask_ + 1)) == 0; }

  Word mask_;
  int count_ = 0;
  std::array<std::uint8_t, kWordBits> places_;
};

template <std::size_t kBits, class Row>
class Packer : Places {
 public:
  PARMCE_INLINE explicit Packer(Row mask) : Places(mask) {}
  PARMCE_INLINE Word operator()(Row spread) const {
    if (is_identity()) return spread & mask_;
    Word packed = 0;
    for (int i = count_; i-- > 0;) packed = 2 * packed + (spread >> places_[i] & 1);
    return packed;
  }
};

template <std::size_t kBits>
class Unpacker : Places {
 public:
  PARMCE_INLINE explicit Unpacker(Word mask) : Places(mask) {}
  PARMCE_INLINE Word operator()(Word packed) const {
    if (is_identity()) return packed;
    Word spread = 0;
    for (; packed != 0; packed &= packed - 1) spread |= bit_of(places_[std::countr_zero(packed)]);
    return spread;
  }
};

// Packing bit by bit makes a table dear, so it takes over later than it does with vectors.
inline constexpr std::size_t kLeafCandidates = 5;
