// Counts the cliques of a node without reaching them one by one.
//
// Read each excluded vertex as a clause: a clique must take some candidate that it is not adjacent
// to. Link two candidates if they are not adjacent, or share a clause. The connected parts are
// independent, so their tallies multiply. A part that will not fall apart is split on its most
// linked candidate, in or out; that cuts far sooner than the kernel's pivot, which aims for the
// fewest branches. Parts recur, so each thread remembers some.
#pragma once

#include "base/per_thread.hpp"
#include "search/part_cache.hpp"
#include "search/searcher.hpp"
#include "search/tally.hpp"

namespace parmce {

template <class Tally>
using PartCaches = PerThread<PartCache<Tally>>;

template <class Tally>
Tally count_by_parts(const Node& node, PartCaches<Tally>& caches, Task& task);

}  // namespace parmce
