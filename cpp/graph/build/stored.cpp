#include "graph/build/stored.hpp"

#include <algorithm>
#include <string>

#include "base/errors.hpp"
#include "graph/build/limits.hpp"
#include "graph/decimal.hpp"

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
// visit(entry, mirror) gets the two entries of each edge.
template <class Visit>
void check_simple_and_undirected(const Adjacency& neighbors, const Visit& visit,
                                 const StopFlag& stop) {
  Buffer<EdgeIndex> next = neighbors.offsets;
  for (Vertex v = 0; v < neighbors.size(); ++v) {
    stop.check();
    Vertex last = v;
    for (EdgeIndex i = next[v]; i < neighbors.offsets[v + 1]; ++i) {
      const Vertex w = neighbors.targets[i];
      require(last < w && w < neighbors.size() && next[w] < neighbors.offsets[w + 1] &&
                  neighbors.targets[next[w]] == v,
              "its neighbour lists do not agree");
      visit(i, next[w]++);
      last = w;
    }
  }
}

}  // namespace

void check_stored(Graph& graph, const StopFlag& stop) {
  check_offsets(graph.neighbors.offsets, graph.neighbors.targets.size());
  if (!graph.edge_weights)
    return check_simple_and_undirected(graph.neighbors, [](EdgeIndex, EdgeIndex) {}, stop);

  EdgeWeights& weights = *graph.edge_weights;
  const std::size_t entries = graph.neighbors.targets.size();
  require(weights.low.size() == entries && (weights.high.empty() || weights.high.size() == entries),
          "it needs a weight for each edge");
  constexpr const char* kWide = "its edge weights pass the limit";
  require(weights.exponent >= -Decimal::kMaxExponent && weights.exponent <= Decimal::kMaxExponent,
          kWide);
  Weight total = 0;
  const auto check_edge = [&](EdgeIndex entry, EdgeIndex mirror) {
    const Weight weight = weights[entry];
    require(weight == weights[mirror], "an edge has two weights");
    require(weight >= 0 && weight < kWeightLimit - total, kWide);
    total += weight;
    weights.most = std::max(weights.most, weight);
  };
  check_simple_and_undirected(graph.neighbors, check_edge, stop);
}

void check_stored(const Labels& labels) { check_offsets(labels.offsets, labels.text.size()); }

void refuse_stored(const char* fault) {
  throw InputError(std::string("the stored graph is damaged: ") + fault);
}

}  // namespace parmce
