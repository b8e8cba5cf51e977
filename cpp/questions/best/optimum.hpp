// The first half of --largest and --heaviest: the optimum, which is the greatest weight, and a
// certificate, which is one clique that has it.
#pragma once

#include "questions/search.hpp"

namespace parmce {

// Any clique of the graph or of its complement that weighs `least` or more, by its names and in any
// order. Empty if there is none. `least` must be above 0.
Clique find_clique(const RankedGraph& graph, bool in_complement, const VertexWeights& weights,
                   Weight least, const Tuning& tuning, const StopFlag& stop);

// The graph of `search` must have been cut down for `containing`, and no further. `best` is kept up
// to date meanwhile, and ends with the certificate.
Optimum find_optimum(const Search& search, BestSoFar& best, const StopFlag& stop);

enum class SecondOptimum { kNone, kExists, kUnknown };

// Whether the optimum is unique: does the query select any clique besides the certificate? This
// lists no ties, so it can use the reductions that lose some.
SecondOptimum find_second_optimum(const Search& search, const StopFlag& stop);

}  // namespace parmce
