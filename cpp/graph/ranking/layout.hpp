// A search reads the lists of a root's neighbours. On a large graph whose labels are in no useful
// order, each of those comes from memory. A layout gives the vertices places where neighbours lie
// together, so the next roots find the same lists in the cache.
//
// Each vertex hangs under its higher neighbour of greatest degree, and the places follow that
// forest depth first. Ranks, and the order within each list, stay as they are, and so does every
// subproblem.
#pragma once

#include "graph/kept_entries.hpp"
#include "graph/ranking/ranked_graph.hpp"

namespace parmce {

// From a sample, the share of the edges whose ends have their lists far apart.
double far_share(const Adjacency& lists);

// Gives `graph` a layout, and its lists of higher neighbours by place.
void lay_out(RankedGraph& graph, KeptEntries higher, const StopFlag& stop);

}  // namespace parmce
