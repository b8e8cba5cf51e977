#pragma once

#include <array>

#include "base/bits.hpp"
#include "dynamic/graph/changing_graph.hpp"

namespace parmce {

// Tells whether a stream dwells on one part of the graph at a time, as a file that is sorted by
// vertex does. Then what one edge's search reads is mostly still in the cache for the next.
class Locality {
 public:
  void sample(std::span<const Edit> edits) {
    constexpr std::size_t kSampled = 32;
    for (const Edit& edit : edits.first(std::min(edits.size(), kSampled))) {
      const bool u_is_recent = std::exchange(recent_[scrambled(edit.u) >> 24], edit.u) == edit.u;
      const bool v_is_recent = std::exchange(recent_[scrambled(edit.v) >> 24], edit.v) == edit.v;
      history_ = 2 * history_ + (u_is_recent || v_is_recent);
    }
  }

  bool is_high() const { return 3 * portable_popcount(history_) > int{kWordBits}; }

 private:
  std::array<Vertex, 256> recent_{};  // Ends of recent edits, by their hash.
  Word history_ = 0;                  // For each of the last 64 edits, whether it had such an end.
};

}  // namespace parmce
