#pragma once

#include "base/sink.hpp"
#include "dynamic/side.hpp"
#include "search/schedule/observer.hpp"

namespace parmce {

// Takes a batch's gone cliques, those of Side::kBefore, and then its new ones. `begin` precedes
// each side, and `finish` follows it, unless the cliques are only counted.
class ChangeSink : public CliqueSink {
 public:
  virtual void begin(Side side) = 0;
  virtual bool takes_cliques() const { return true; }  // If not, they are only counted.
  virtual Observer* observer() { return nullptr; }
};

struct BatchCounts {
  std::uint64_t inserted = 0;
  std::uint64_t deleted = 0;
  std::uint64_t new_cliques = 0;
  std::uint64_t gone_cliques = 0;
};

}  // namespace parmce
