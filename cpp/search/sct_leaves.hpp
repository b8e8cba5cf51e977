// A bundle is the cliques, within the size bounds, that have all of its held vertices and any of
// its free ones. All cliques are counted in bundles.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "base/big_count.hpp"
#include "search/size_bounds.hpp"

namespace parmce {

// Bundles that were found together.
struct SctLeaves {
  struct Columns {
    Word holds;
    Word pivots;
  };

  std::span<const Vertex> holds;  // In each of them, and so is `pivots`.
  std::span<const Vertex> pivots;
  std::span<const Vertex> columns;
  std::span<const Columns> each;
};

class SctLeafSink {
 public:
  virtual ~SctLeafSink() = default;
  virtual void take(const SctLeaves& leaves) = 0;
};

// How many bundles have each number of free and of held vertices.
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

// How many cliques a bundle has. It remembers, so one serves one thread.
class SctLeafSizes {
 public:
  explicit SctLeafSizes(SizeBounds sizes) : sizes_(sizes) {}

  // The result stays in place.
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
