#pragma once

#include "search/kernel/kernel.hpp"

namespace parmce {

enum class DynamicAlgorithm { kParImce, kImce };
enum class Subsumed { kSearch, kStore };

struct DynamicQuery {
  DynamicAlgorithm algorithm = DynamicAlgorithm::kParImce;
  Subsumed subsumed = Subsumed::kSearch;
  std::size_t min_size = 0;
  std::size_t max_size = kAnySize;
  bool drop_isolated = false;
  Tuning tuning;

  // Without a sink, the cliques are only counted.
  KernelSettings kernel_settings(CliqueSink* sink) const {
    return {sink != nullptr ? Report::kCliques : Report::kTotal,
            sink,
            min_size,
            max_size,
            false,
            tuning};
  }
};

}  // namespace parmce
