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
struct Bundles {
  struct Columns {
    Word held;
    Word free;
  };

  std::span<const Vertex> held;  // In each of them, and so is `free`.
  std::span<const Vertex> free;
  std::span<const Vertex> columns;
  std::span<const Columns> each;
};

class BundleSink {
 public:
  virtual ~BundleSink() = default;
  virtual void take(const Bundles& bundles) = 0;
};

// How many bundles have each number of free and of held vertices.
class BundleCounts {
 public:
  std::size_t rows() const { return rows_; }
  std::size_t width() const { return width_; }
  std::uint64_t* row(std::size_t free) { return counts_.data() + free * width_; }
  const std::uint64_t* row(std::size_t free) const { return counts_.data() + free * width_; }

  void make_room(std::size_t most_free, std::size_t most_held) {
    if (most_free >= rows_ || most_held >= width_) grow(most_free + 1, most_held + 1);
  }
  void add(const BundleCounts& other);

 private:
  void grow(std::size_t rows, std::size_t width);

  std::size_t rows_ = 0;
  std::size_t width_ = 0;
  std::vector<std::uint64_t> counts_;
};

// How many cliques a bundle has. It remembers, so one serves one thread.
class BundleSizes {
 public:
  explicit BundleSizes(SizeBounds sizes) : sizes_(sizes) {}

  // The result stays in place.
  const BigCount& cliques(std::size_t held, std::size_t free) {
    if (held < known_.size() && free < known_[held].size() && known_[held][free]) {
      return *known_[held][free];
    }
    return work_out(held, free);
  }

 private:
  const BigCount& work_out(std::size_t held, std::size_t free);

  SizeBounds sizes_;
  std::vector<std::vector<std::unique_ptr<BigCount>>> known_;
};

}  // namespace parmce
