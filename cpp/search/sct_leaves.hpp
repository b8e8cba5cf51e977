// The leaves of the succinct clique tree (SCT) of Jain and Seshadhri's Pivoter. A leaf has hold
// vertices and pivot vertices, and stands for the cliques made of all its holds and any of its
// pivots. Each clique is in exactly one leaf. For example, the path a - b - c has two leaves:
//
//   holds {c}, pivots {b}      c, bc
//   holds {},  pivots {a, b}   the empty clique, a, b, ab
//
// Here a leaf stands only for those of its cliques that are within the size bounds. Where the
// bounds leave room for just one pivot, its pivots need not be adjacent.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "base/big_count.hpp"
#include "search/size_bounds.hpp"

namespace parmce {

// Leaves that were found together. Each has all of `holds` and `pivots`, and as further holds and
// pivots the `columns` that its two masks pick.
struct SctLeaves {
  struct Columns {
    Word holds;
    Word pivots;
  };

  std::span<const Vertex> holds;
  std::span<const Vertex> pivots;
  std::span<const Vertex> columns;
  std::span<const Columns> each;
};

class SctLeafSink {
 public:
  virtual ~SctLeafSink() = default;
  virtual void take(const SctLeaves& leaves) = 0;
};

// A table of how many leaves have each shape: row(p)[h] counts those with p pivots and h holds.
class SctLeafCounts {
 public:
  std::size_t rows() const { return rows_; }
  std::size_t width() const { return width_; }
  std::uint64_t* row(std::size_t pivots) { return counts_.data() + pivots * width_; }
  const std::uint64_t* row(std::size_t pivots) const { return counts_.data() + pivots * width_; }

  void make_room(std::size_t most_pivots, std::size_t most_holds) {
    if (most_pivots >= rows_ || most_holds >= width_) grow(most_pivots + 1, most_holds + 1);
  }
  void add(const SctLeafCounts& other);

 private:
  void grow(std::size_t rows, std::size_t width);

  std::size_t rows_ = 0;
  std::size_t width_ = 0;
  std::vector<std::uint64_t> counts_;
};

// How many cliques within the size bounds a leaf stands for: a sum of binomials, which is cached.
// Not thread-safe: make one for each thread.
class SctLeafSizes {
 public:
  explicit SctLeafSizes(SizeBounds sizes) : sizes_(sizes) {}

  // The reference stays valid across later calls.
  const BigCount& cliques(std::size_t holds, std::size_t pivots) {
    if (holds < known_.size() && pivots < known_[holds].size() && known_[holds][pivots]) {
      return *known_[holds][pivots];
    }
    return compute(holds, pivots);
  }

 private:
  const BigCount& compute(std::size_t holds, std::size_t pivots);

  SizeBounds sizes_;
  std::vector<std::vector<std::unique_ptr<BigCount>>> known_;
};

}  // namespace parmce
