#include "graph/build/stored.hpp"

#include <algorithm>
#include <string>

#include "base/errors.hpp"
#include "graph/build/limits.hpp"

namespace parmce {
namespace {

void require(bool holds, const char* otherwise) {
  if (!holds) refuse_stored(otherwise);
}

void check_offsets(const Buffer<std::uint64_t>& offsets, std::size_t end) {
  require(!offsets.empty() && offsets.size() - 1 <= kMaxVertices && offsets.front() == 0 &&
              offsets.back() == end && std::ranges::is_sorted(offsets),
          "its offsets do not fit its data");
}

// Taking the vertices in order must meet the entries of each list in order, from the other side.
void check_simple_and_undirected(const Adjacency& neighbors, const StopFlag& stop) {
  Buffer<EdgeIndex> next = neighbors.offsets;
  for (Vertex v = 0; v < neighbors.size(); ++v) {
    stop.check();
    Vertex last = v;
    for (EdgeIndex i = next[v]; i < neighbors.offsets[v + 1]; ++i) {
      const Vertex w = neighbors.targets[i];
      require(last < w && w < neighbors.size() && next[w] < neighbors.offsets[w + 1] &&
                  neighbors.targets[next[w]] == v,
              "its neighbour lists do not agree");
      ++next[w];
      last = w;
    }
  }
}

}  // namespace

void check_stored(const Graph& graph, const StopFlag& stop) {
  check_offsets(graph.neighbors.offsets, graph.neighbors.targets.size());
  check_simple_and_undirected(graph.neighbors, stop);
}

void check_stored(const Labels& labels) { check_offsets(labels.offsets, labels.text.size()); }

void refuse_stored(const char* fault) {
  throw InputError(std::string("the stored graph is damaged: ") + fault);
}

}  // namespace parmce
