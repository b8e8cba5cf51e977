#pragma once

#include "base/sink.hpp"
#include "base/threads/parallel.hpp"
#include "dynamic/graph/side.hpp"
#include "search/schedule/observer.hpp"

namespace parmce {

// Takes a batch's gone cliques (Side::kBefore), and then its new cliques (Side::kAfter). `begin`
// precedes each side and `finish` follows it, but a sink that only counts cannot rely on either.
class ChangeSink : public CliqueSink {
 public:
  virtual void begin(Side side) = 0;
  virtual bool takes_cliques() const { return true; }  // If false, the cliques are only counted.
  // If it `has_own_order`, a key for each vertex. A family is cheapest for it if the keys of its
  // optional members ascend.
  virtual std::span<const std::uint64_t> order_keys() const { return {}; }

  // A simulation overrides these, to watch the tasks and to size them for its simulated threads.
  virtual Observer* observer() { return nullptr; }
  virtual std::size_t threads() const { return thread_count(); }
};

struct BatchCounts {
  std::uint64_t inserted = 0;
  std::uint64_t deleted = 0;
  std::uint64_t new_cliques = 0;
  std::uint64_t gone_cliques = 0;
  std::uint64_t repeats = 0;  // Insertions of an edge that was already there.
};

}  // namespace parmce
