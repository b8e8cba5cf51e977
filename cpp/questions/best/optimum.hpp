// The first half of --largest and --heaviest: the greatest weight, and one clique that has it.
#pragma once

#include "questions/search.hpp"

namespace parmce {

// `search` has been cut down to its `containing`, and no further. `best` is kept up to date.
Optimum find_optimum(const Search& search, BestSoFar& best, const StopFlag& stop);

enum class SecondOptimum { kNone, kExists, kUnknown };

// Whether the query selects any clique besides the search's certificate. It never lists them, so it
// can use every reduction.
SecondOptimum find_second_optimum(const Search& search, const StopFlag& stop);

}  // namespace parmce
