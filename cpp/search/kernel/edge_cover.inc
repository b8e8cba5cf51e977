// The bound for edge weights.
//
// Returns  as cover.inc does, candidates that together add no more than a budget to the clique.
// Idea     Colour greedily, and charge each edge to its end in the later class. A clique has at
//          most one vertex of each class. So v is charged at most its edges to the node's clique,
//          and its heaviest edge into each earlier class. A clique whose last vertex is v then adds
//          at most v's edges to the node's clique, plus for each earlier class the most that a
//          neighbour's charge and its edge to v come to. If that passes the budget, v joins no
//          class.
//
// A finished class updates both sums for all columns at once, in vectors.
class EdgeCover {
 public:
  template <std::size_t kWords>
  std::int64_t remove_covered(const WeighedMatrix& matrix, const std::int32_t* gains,
                              std::int64_t budget, Columns<kWords>& uncovered) {
    charges_.assign(gains, gains + matrix.stride);
    bounds_.assign(gains, gains + matrix.stride);
    members_.resize(matrix.stride);
    const std::int32_t* const bounds = bounds_.data();
    Columns<kWords> left = uncovered;
    std::size_t work = 0;
    while (true) {
      Member* end = members_.data();
      Columns<kWords> open = left;
      for (std::size_t w = 0; w < open.words(); ++w) {
        while (open[w] != 0) {
          const std::size_t column = w * kWordBits + std::countr_zero(open[w]);
          open[w] &= open[w] - 1;
          left[w] ^= bit_of(column);
          if (bounds[column] > budget) continue;
          uncovered[w] ^= bit_of(column);
          open.remove(matrix.row(column));
          *end++ = {matrix.edges_of(column), charges_[column]};
        }
      }
      if (left.is_empty()) return 2 + work / kBlocksPerStep;
      for (std::size_t first = 0; first < matrix.stride; first += kBlock) {
        if ((left[first / kWordBits] >> first % kWordBits & low_bits(kBlock)) == 0) continue;
        add_class({members_.data(), end}, first);
        work += 2 + (end - members_.data());
      }
    }
  }

 private:
  using Lanes = std::int32_t __attribute__((vector_size(32), aligned(4), may_alias));
  static constexpr std::size_t kBlock = WeighedMatrix::kBlockColumns;
  static constexpr std::size_t kVectors = kBlock * sizeof(std::int32_t) / sizeof(Lanes);
  static constexpr std::size_t kBlocksPerStep = 6;

  struct Member {
    const std::int32_t* edges;
    std::int32_t charge;
  };

  PARMCE_INLINE void add_class(std::span<const Member> members, std::size_t first) {
    Lanes heaviest[kVectors] = {};
    Lanes with_charge[kVectors] = {};
    for (const Member& member : members) {
      for (std::size_t i = 0; i < kVectors; ++i) {
        const Lanes edges = reinterpret_cast<const Lanes*>(member.edges + first)[i];
        const Lanes sums = edges + member.charge;
        heaviest[i] = edges > heaviest[i] ? edges : heaviest[i];
        with_charge[i] = sums > with_charge[i] ? sums : with_charge[i];
      }
    }
    for (std::size_t i = 0; i < kVectors; ++i) {
      reinterpret_cast<Lanes*>(&charges_[first])[i] += heaviest[i];
      reinterpret_cast<Lanes*>(&bounds_[first])[i] += with_charge[i];
    }
  }

  Buffer<std::int32_t> charges_;
  Buffer<std::int32_t> bounds_;
  Buffer<Member> members_;
};
