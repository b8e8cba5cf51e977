#include "graph/complement.hpp"

#include <string>

#include "base/errors.hpp"
#include "base/threads/parallel.hpp"

namespace parmce {
namespace {

std::uint64_t complement_edges(const Adjacency& neighbors, std::span<const Vertex> components) {
  std::uint64_t entries = 0;
  for (const Vertex v : components) entries += components.size() - 1 - neighbors.degree(v);
  return entries / 2;
}

}  // namespace

Adjacency connected_components(const Adjacency& neighbors, const StopFlag& stop) {
  Adjacency components;
  Buffer<Vertex>& reached = components.targets;
  reached.reserve(neighbors.size());
  std::vector<bool> is_reached(neighbors.size());
  const auto reach = [&](Vertex v) {
    if (!is_reached[v]) reached.push_back(v);
    is_reached[v] = true;
  };
  for (Vertex first = 0; first < neighbors.size(); ++first) {
    if (is_reached[first]) continue;
    reach(first);
    for (std::size_t i = components.offsets.back(); i < reached.size(); ++i) {
      stop.check();
      for (const Vertex u : neighbors[reached[i]]) reach(u);
    }
    std::sort(reached.begin() + components.offsets.back(), reached.end());
    components.offsets.push_back(reached.size());
  }
  return components;
}

bool complement_fits(const Adjacency& neighbors, std::span<const Vertex> components) {
  return complement_edges(neighbors, components) <= kMaxComplementEdges;
}

void check_complement_fits(const Adjacency& neighbors, std::span<const Vertex> components,
                           const char* advice) {
  if (complement_fits(neighbors, components)) return;
  throw Error("this needs the complement of " + std::to_string(components.size()) +
              " vertices, whose " + std::to_string(complement_edges(neighbors, components)) +
              " edges pass the limit of " + std::to_string(kMaxComplementEdges) + "; " + advice);
}

Adjacency complement_of(const Adjacency& neighbors, std::span<const Vertex> components,
                        const StopFlag& stop) {
  constexpr std::size_t kVerticesPerTask = 256;
  check_complement_fits(neighbors, components);
  Adjacency complement;
  for (const Vertex v : components) {
    complement.offsets.push_back(complement.offsets.back() + components.size() - 1 -
                                 neighbors.degree(v));
  }
  complement.targets.resize(complement.offsets.back());
  parallel_blocks(components.size(), kVerticesPerTask, [&](std::size_t begin, std::size_t end) {
    for (Vertex i = begin; i < end; ++i) {
      stop.check();
      Vertex* out = complement.targets.data() + complement.offsets[i];
      std::span<const Vertex> conflicts = neighbors[components[i]];
      for (Vertex j = 0; j < components.size(); ++j) {
        if (!conflicts.empty() && conflicts.front() == components[j]) {
          conflicts = conflicts.subspan(1);
        } else if (j != i) {
          *out++ = j;
        }
      }
    }
  });
  return complement;
}

void check_complement_fits(const RankedGraph& graph) {
  check_complement_fits(*graph.neighbors, graph.vertices());
}

RankedGraph complement_of(const RankedGraph& graph, const StopFlag& stop) {
  RankedGraph complement;
  complement.neighbors =
      std::make_shared<Adjacency>(complement_of(*graph.neighbors, graph.vertices(), stop));
  complement.names = graph.names;
  return complement;
}

}  // namespace parmce
