// One-mode projection: the graph of people, joined by the items that they share.
#pragma once

#include <functional>
#include <string>

#include "base/threads/stop.hpp"
#include "graph/build/pairs.hpp"
#include "graph/graph.hpp"

namespace parmce {

// How a message refers to an item, as in "the item 'milk'".
using ItemName = std::function<std::string(Vertex)>;

// List v of `items_of` holds the items of vertex v, all below `item_count`. Pairs that fail the
// threshold are never stored. Throws InputError, which names the most popular item, if the others
// cannot fit in memory. Call it inside an arena.
Graph project(const Adjacency& items_of, Vertex item_count, const Joining& joining,
              const ItemName& name, const StopFlag& stop);

// The same for pairs of a vertex and an item. A repeated pair counts once.
Graph project(Vertex vertex_count, Vertex item_count, const PairChunks& pairs,
              const Joining& joining, const ItemName& name, const StopFlag& stop);

}  // namespace parmce
