// Up to eight vertices, held so that a list can be compared with all of them at once.
class FewVertices {
 public:
  // Reads eight entries.
  PARMCE_INLINE explicit FewVertices(const Vertex* vertices)
      : low_(in_each_four(vertices)), high_(in_each_four(vertices + 4)) {}

  // Bit i is set if vertex i is in the list. It reads up to kSpareEntries after the list.
  PARMCE_INLINE Word found_in(std::span<const Vertex> list) const {
    static constexpr std::array<std::int32_t, 2 * kStride> kBlanks = {
        0, 0, 0, 0, 0, 0, 0, 0, -1, -1, -1, -1, -1, -1, -1, -1};
    Vertices low = {};
    Vertices high = {};
    for (; list.size() > kStride; list = list.subspan(kStride)) {
      compare(list.data(), kBlanks.data(), low, high);
    }
    compare(list.data(), &kBlanks[kStride - list.size()], low, high);
    return fours_found(low, high);
  }

 private:
  static constexpr std::size_t kStride = 8;
  static_assert(kStride <= kSpareEntries);

  // Compares kStride entries, except where `blanks` is -1, with each vertex.
  PARMCE_INLINE void compare(const Vertex* entries, const std::int32_t* blanks, Vertices& low,
                             Vertices& high) const {
#pragma GCC unroll 2
    for (std::size_t i = 0; i < kStride; i += sizeof(Vertices) / sizeof(Vertex)) {
      Vertices some;
      Vertices blank;
      std::memcpy(&some, entries + i, sizeof some);
      std::memcpy(&blank, blanks + i, sizeof blank);
      some |= blank;
#pragma GCC unroll 4
      for (int turn = 0; turn < 4; ++turn, some = turn_fours(some)) {
        low |= some == low_;
        high |= some == high_;
      }
    }
  }

  Vertices low_;
  Vertices high_;
};
