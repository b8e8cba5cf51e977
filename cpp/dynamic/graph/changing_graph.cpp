#include "dynamic/graph/changing_graph.hpp"

#include "base/errors.hpp"
#include "base/memory/huge_pages.hpp"
#include "base/threads/parallel.hpp"
#include "graph/build/limits.hpp"

namespace parmce {
namespace {

constexpr std::size_t kVerticesPerTask = 1024;
constexpr std::size_t kEditsAtOnce = 256;
constexpr std::size_t kEditsAhead = 12;

// Consecutive entries share cache lines, so they get one bin to avoid most false sharing.
std::size_t bin_of(Vertex v, std::size_t bins) {
  return std::uint64_t{scrambled(v / 8)} * bins >> 32;
}

}  // namespace

void Change::append(const Change& more) {
  const auto join = [](auto& list, const auto& rest) {
    list.insert(list.end(), rest.begin(), rest.end());
  };
  for (const Side side : kSides) {
    join(edges[side], more.edges[side]);
    join(vertices[side], more.vertices[side]);
    join(isolated[side], more.isolated[side]);
    join(crowded[side], more.crowded[side]);
  }
}

ChangingGraph::ChangingGraph(const Graph& graph, const StopFlag& stop)
    : vertex_count_(graph.vertex_count()), end_count_(graph.neighbors.targets.size()) {
  // Untouched capacity costs no memory, and saves copying every entry when a vertex is added.
  entries_.reserve(2 * vertex_count_);
  ask_for_huge_pages(entries_.data(), entries_.capacity());
  entries_.resize(vertex_count_);
  parallel_blocks(vertex_count_, kVerticesPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    for (Vertex v = begin; v < end; ++v) {
      entries_[v] = {NeighborList(graph.neighbors[v]), {true, true}};
    }
  });
}

void ChangingGraph::reserve_numbers(std::size_t count) {
  if (count <= numbers()) return;
  if (count > kMaxVertices) throw InputError(kManyVertices);
  if (count > entries_.capacity()) {
    std::vector<Entry> larger;
    larger.reserve(2 * count);
    ask_for_huge_pages(larger.data(), larger.capacity());
    std::ranges::move(entries_, std::back_inserter(larger));
    entries_ = std::move(larger);
  }
  entries_.resize(count);
}

std::size_t ChangingGraph::assign_bins(std::size_t bins) {
  if (!bins_[0].touched.empty()) return bin_count_;
  if (bins_.size() < bins) bins_.resize(bins);
  return bin_count_ = bins;
}

std::size_t ChangingGraph::apply(std::span<const Edit> edits, std::size_t bin,
                                 const StopFlag& stop) {
  std::size_t repeats = 0;
  std::array<Edit, kEditsAtOnce> own;  // Each is oriented so that u is in this bin.
  const std::size_t bins = bin_count_;
  for (auto next = edits.begin(); next != edits.end();) {
    stop.check();
    std::size_t count = 0;
    for (; next != edits.end() && count + 2 <= own.size(); ++next) {
      own[count] = *next;
      count += bin_of(next->u, bins) == bin;
      own[count] = {next->v, next->u, next->inserts};
      count += bin_of(next->v, bins) == bin;
    }
    // The lists are seldom in the cache, so prefetch their headers, then each list before its edit.
    for (std::size_t i = 0; i < count; ++i) prefetch_header(own[i].u);
    for (std::size_t i = 0; i < count + kEditsAhead; ++i) {
      if (i < count) entries_[own[i].u].list.prefetch_for(own[i].v);
      if (i >= kEditsAhead) repeats += apply_at_u(own[i - kEditsAhead], bin);
    }
  }
  return repeats;
}

// Edits u's list only. Returns true if the edit inserts an edge that is already there and u is its
// low end, so that each repeat is counted once.
bool ChangingGraph::apply_at_u(Edit edit, std::size_t bin) {
  const auto [u, v, inserts] = edit;
  NeighborList& list = entries_[u].list;
  const Link link = list.link(v);
  if (is_edge(link, Side::kAfter) == inserts) return inserts && u < v;
  touch(u, bin).exists.after = true;
  if (!inserts) {
    list.erase(v);
  } else if (link == Link::kDeleted) {
    list.restore(v);
  } else if (u != v) {
    list.append(v);
  }
  return false;
}

void ChangingGraph::drop_isolated(std::size_t bin) noexcept {
  for (const Vertex v : bins_[bin].touched) {
    entries_[v].exists.after = entries_[v].list.degree(Side::kAfter) != 0;
  }
}

void ChangingGraph::describe(std::size_t bin, std::size_t crowded_edges, Change& change) const {
  for (const Side side : kSides) {
    change.edges[side].clear();
    for (auto* list : {&change.vertices, &change.isolated, &change.crowded}) (*list)[side].clear();
  }
  for (const Vertex u : bins_[bin].touched) {
    const NeighborList& list = entries_[u].list;
    for (const Side side : kSides) {
      const auto changed = list.run(only_on(side));
      for (const Vertex v : changed) {
        if (u < v) change.edges[side].emplace_back(u, v);
      }
      if (changed.size() >= crowded_edges) change.crowded[side].push_back(u);
    }
    if (!list.run(Link::kKept).empty()) continue;
    const BySide<bool> exists = entries_[u].exists;
    const auto is_isolated = [&](Side side) { return list.degree(side) == 0 && exists[side]; };
    for (const Side side : kSides) {
      if (exists[side] && !exists[other(side)]) change.vertices[side].push_back(u);
      if (is_isolated(side) && !is_isolated(other(side))) change.isolated[side].push_back(u);
    }
  }
}

void ChangingGraph::commit() noexcept {
  try {
    parallel_tasks(bin_count_, [&](std::size_t bin) { settle_lists(bins_[bin], Side::kAfter); });
  } catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch): `settle` does what is left.
  }
  settle(Side::kAfter);
}

void ChangingGraph::settle(Side side) noexcept {
  for (Bin& bin : std::span(bins_).first(std::exchange(bin_count_, 1))) {
    settle_lists(bin, side);
    vertex_count_ += std::exchange(bin.more_vertices, 0);
    end_count_ += std::exchange(bin.more_ends, 0);
  }
}

void ChangingGraph::settle_lists(Bin& bin, Side side) noexcept {
  for (const Vertex v : bin.touched) {
    auto& [list, exists, is_touched] = entries_[v];
    bin.more_vertices += int{exists[side]} - int{exists.before};
    bin.more_ends += list.degree(side) - list.degree(Side::kBefore);
    list.settle(side);
    exists = {exists[side], exists[side]};
    is_touched = false;
  }
  bin.touched.clear();
}

Snapshot ChangingGraph::snapshot(const StopFlag& stop) const {
  std::vector<Vertex> vertices;
  for (Vertex v = 0; v < numbers(); ++v) {
    if (has_vertex(v)) vertices.push_back(v);
  }
  return {subgraph_on(vertices, stop), std::move(vertices)};
}

ChangingGraph ChangingGraph::renumbered(const std::vector<Vertex>& numbers,
                                        const StopFlag& stop) const {
  ChangingGraph copy(subgraph_on(numbers, stop), stop);
  for (Vertex v = 0; v < numbers.size(); ++v) copy.entries_[v].exists = entries_[numbers[v]].exists;
  copy.vertex_count_ = vertex_count_;
  return copy;
}

Graph ChangingGraph::subgraph_on(const std::vector<Vertex>& numbers, const StopFlag& stop) const {
  Graph copy;
  Adjacency& neighbors = copy.neighbors;
  std::vector<Vertex> renumbered(entries_.size());
  for (Vertex i = 0; i < numbers.size(); ++i) {
    renumbered[numbers[i]] = i;
    neighbors.offsets.push_back(neighbors.offsets.back() + (*this)[numbers[i]].size());
  }
  neighbors.targets.resize(neighbors.offsets.back());
  parallel_blocks(numbers.size(), kVerticesPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    for (std::size_t i = begin; i < end; ++i) {
      Vertex* const first = neighbors.targets.data() + neighbors.offsets[i];
      Vertex* last = first;
      for (const Vertex v : (*this)[numbers[i]].run(Link::kKept)) *last++ = renumbered[v];
      std::sort(first, last);
    }
  });
  return copy;
}

}  // namespace parmce
