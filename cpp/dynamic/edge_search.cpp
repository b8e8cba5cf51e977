#include "dynamic/edge_search.hpp"

#include "search/par_ttt.hpp"

namespace parmce {
namespace {

// Looking one vertex up in a list costs as much as scanning this many entries. Every loop below
// takes the cheaper way, so a small edge never pays for a hub's list.
constexpr std::size_t kLookup = 10;
constexpr std::size_t kEntriesPerStep = 8;
// The hunt for a vertex that covers all candidates may cost this part of the scan it would save.
constexpr std::size_t kHuntDivisor = 8;

}  // namespace

void EdgeSearch::holding(Edge edge, Side side, Task& task) {
  side_ = side;
  task_ = &task;
  intersect(edge, side);
  start();
  const auto is_earlier = [&](Link link, Vertex end, Vertex v) {
    return link != Link::kKept && Edge(end, v) < edge;
  };
  for (const auto& [v, to_low, to_high] : common_) {
    const bool barred = is_earlier(to_low, edge.low, v) || is_earlier(to_high, edge.high, v);
    (barred ? excluded_ : candidates_).push_back(v);
  }
  if (candidates_.size() + 2 >= task.min_size() &&
      (excluded_.empty() || !any_covers(excluded_, kNoVertex, side, scan_cost() / kHuntDivisor))) {
    add_candidate_rows();
    for (const Vertex v : excluded_) add_row(v);
    own_side_rows_ = rows_ = row_vertices_.size();
    link_rows(edge);
    par_ttt_exclude_edges(std::array{edge.low, edge.high});
  }
  task.charge(std::exchange(work_, 0) / kEntriesPerStep);
}

void EdgeSearch::subsumed(Edge edge, Side side, Task& task) {
  side_ = side;
  task_ = &task;
  if (!graph_[edge.low].run(Link::kKept).empty() || !graph_[edge.high].run(Link::kKept).empty()) {
    intersect(edge, other(side));
    subsumed_by(edge.low, edge.high);
    subsumed_by(edge.high, edge.low);
  }
  task.charge(std::exchange(work_, 0) / kEntriesPerStep);
}

// Searches from {u}, among those of its neighbours that w is adjacent to on the other side.
void EdgeSearch::subsumed_by(Vertex w, Vertex u) {
  start();
  for (const auto& [v, to_low, to_high] : common_) {
    const auto [to_u, to_w] = u < w ? std::pair(to_low, to_high) : std::pair(to_high, to_low);
    if (to_u != Link::kKept) continue;
    (to_w != Link::kKept && v < u ? excluded_ : candidates_).push_back(v);
  }
  if (candidates_.empty() || candidates_.size() + 1 < task_->min_size()) return;
  const std::size_t budget = scan_cost() / kHuntDivisor;
  const NeighborList& list = graph_[u];
  if (any_covers(excluded_, kNoVertex, side_, budget) ||
      any_covers(list.run(only_on(other(side_))), w, other(side_), budget)) {
    return;
  }
  add_candidate_rows();
  if (any_covers(list.run(Link::kKept), kNoVertex, side_, budget)) return;
  add_neighbor_rows(u);
  own_side_rows_ = row_vertices_.size();
  add_rival_rows(w, u);
  link_rows(std::nullopt);
  par_ttt_exclude_edges(std::array{u});
}

void EdgeSearch::intersect(Edge edge, Side side) {
  const NeighborList& low = graph_[edge.low];
  const NeighborList& high = graph_[edge.high];
  const bool from_low = low.degree(side) <= high.degree(side);
  const NeighborList& shorter = from_low ? low : high;
  const NeighborList& longer = from_low ? high : low;
  common_.clear();
  for (const Link link : {Link::kKept, only_on(side)}) {
    for (const Vertex v : shorter.run(link)) {
      const Link found = longer.link(v);
      if (!is_edge(found, side)) continue;
      common_.push_back({v, from_low ? link : found, from_low ? found : link});
      __builtin_prefetch(&graph_[v]);
    }
  }
  for (const CommonNeighbor& neighbor : common_) graph_[neighbor.vertex].prefetch();
  work_ += kLookup * (1 + shorter.degree(side));
}

// Cleans up before a subproblem and not after, so that an exception can leave no marks behind.
void EdgeSearch::start() {
  for (const Vertex v : row_vertices_) row_of_[v] = 0;
  row_vertices_.clear();
  rival_row_.clear();
  candidates_.clear();
  excluded_.clear();
  if (table_size_ < graph_.numbers()) {
    row_of_ = Zeroed<RowNumber>(2 * graph_.numbers());
    table_size_ = 2 * graph_.numbers();
  }
}

std::size_t EdgeSearch::scan_cost() const {
  std::size_t entries = 0;
  for (const Vertex v : candidates_) entries += graph_[v].degree(side_);
  return entries;
}

// Whether one of `vertices` that is less than `below` is adjacent on `side` to every candidate,
// which leaves no clique to find. It is only a shortcut, so it gives up once `budget` is spent.
bool EdgeSearch::any_covers(std::span<const Vertex> vertices, Vertex below, Side side,
                            std::size_t budget) {
  const std::size_t limit = work_ + budget;
  for (const Vertex v : vertices) {
    if (work_++ > limit) break;
    if (v >= below || row_of_[v] != 0) continue;
    const auto missed = std::ranges::find_if(
        candidates_, [&](Vertex candidate) { return !is_edge(graph_[candidate].link(v), side); });
    work_ += kLookup * (1 + missed - candidates_.begin());
    if (missed == candidates_.end()) return true;
  }
  return false;
}

void EdgeSearch::add_row(Vertex v) {
  if (row_of_[v] != 0) return;
  row_vertices_.push_back(v);
  row_of_[v] = row_vertices_.size();
}

void EdgeSearch::add_candidate_rows() {
  std::ranges::sort(candidates_);
  for (const Vertex v : candidates_) add_row(v);
}

// The neighbours of u, or at least those of them that are adjacent to a candidate.
void EdgeSearch::add_neighbor_rows(Vertex u) {
  const NeighborList& list = graph_[u];
  const std::size_t through_candidates = kLookup * scan_cost();
  const std::size_t directly = 2 * list.degree(side_);  // Each is marked, and then unmarked.
  work_ += std::min(directly, through_candidates);
  for (const Link link : {Link::kKept, only_on(side_)}) {
    if (directly <= through_candidates) {
      for (const Vertex v : list.run(link)) add_row(v);
      continue;
    }
    for (const Vertex candidate : candidates_) {
      for (const Vertex v : graph_[candidate].run(link)) {
        if (row_of_[v] == 0 && is_edge(list.link(v), side_)) add_row(v);
      }
    }
  }
}

// The rivals are the vertices below w that are adjacent to u on the other side, and have a gained
// edge to u or to a candidate.
void EdgeSearch::add_rival_rows(Vertex w, Vertex u) {
  const Link gained = only_on(other(side_));
  const NeighborList& list = graph_[u];
  std::size_t through_candidates = 0;
  for (const Vertex candidate : candidates_) {
    through_candidates += graph_[candidate].run(gained).size() + graph_[candidate].degree(side_);
  }

  std::vector<Vertex>& rivals = excluded_;
  rivals.clear();
  const auto consider = [&](std::span<const Vertex> vertices, const auto& is_rival) {
    work_ += vertices.size();
    for (const Vertex v : vertices) {
      if (v < w && is_rival(v)) rivals.push_back(v);
    }
  };
  if (list.run(gained).size() <= kLookup * through_candidates) {
    consider(list.run(gained), [](Vertex) { return true; });
  } else {
    for (const Vertex candidate : candidates_) {
      for (const Link link : {Link::kKept, gained}) {
        consider(graph_[candidate].run(link), [&](Vertex v) { return list.link(v) == gained; });
      }
    }
  }
  for (const Vertex candidate : candidates_) {
    const NeighborList& own = graph_[candidate];
    if (own.run(gained).size() <= list.run(Link::kKept).size()) {
      consider(own.run(gained), [&](Vertex v) { return list.link(v) == Link::kKept; });
    } else {
      consider(list.run(Link::kKept), [&](Vertex v) { return own.link(v) == gained; });
    }
  }

  for (const Vertex v : rivals) add_row(v);
  rows_ = row_vertices_.size();
  if (!rivals.empty()) rival_row_.assign(rows_, 0);
  for (const Vertex v : rivals) {
    if (RowNumber& row = rival_row_[row_of_[v] - 1]; row == 0) row = rows_++;
  }
}

// The rows of the vertices in one run of a list. They lie just past the links made so far.
std::span<RowNumber> EdgeSearch::find_rows(const NeighborList& list, Link link) {
  const auto run = list.run(link);
  RowNumber* const first = links_.data() + link_count_;
  RowNumber* last = first;
  if (run.size() <= kLookup * row_vertices_.size()) {
    const RowNumber* const row_of = &row_of_[0];
#pragma GCC unroll 4
    for (const Vertex v : run) {
      const RowNumber row = row_of[v];
      *last = row - 1;
      last += row != 0;
    }
    work_ += run.size();
  } else {
    for (RowNumber row = 0; row < row_vertices_.size(); ++row) {
      if (list.link(row_vertices_[row]) == link) *last++ = row;
    }
    work_ += kLookup * row_vertices_.size();
  }
  return {first, last};
}

// Lost edges between candidates are barred: those before `owner`, or without one, all of them.
void EdgeSearch::link_rows(std::optional<Edge> owner) {
  link_count_ = 0;
  link_ends_.clear();
  barred_.clear();
  const auto link_rivals = [&](std::span<const RowNumber> rows) {
    RowNumber* last = links_.data() + link_count_;
    for (const RowNumber row : rows) {
      const RowNumber rival = rival_row_[row];
      *last = rival;
      last += rival != 0;
    }
    link_count_ = last - links_.data();
  };
  for (RowNumber column = 0; column < candidates_.size(); ++column) {
    task_->stop().check();
    if (links_.size() <= link_count_ + 2 * rows_) links_.resize(2 * (link_count_ + rows_) + 1);
    const NeighborList& list = graph_[candidates_[column]];
    const auto kept = find_rows(list, Link::kKept);
    link_count_ += kept.size();
    if (!rival_row_.empty()) {
      link_rivals(kept);
      link_rivals(find_rows(list, only_on(other(side_))));
    }
    for (const RowNumber row : find_rows(list, only_on(side_))) {
      if (row >= own_side_rows_) continue;
      links_[link_count_++] = row;
      if (row >= candidates_.size()) continue;
      if (!owner || Edge(candidates_[column], candidates_[row]) < *owner) {
        barred_.emplace_back(column, row);
      }
    }
    link_ends_.push_back(link_count_);
  }
  work_ += 2 * link_count_;
}

// ParTTTExcludeEdges: ParTTT that takes no branch along a barred edge.
void EdgeSearch::par_ttt_exclude_edges(std::span<const Vertex> clique) {
  const std::size_t columns = candidates_.size();
  if (!task_->tuning().fits_matrix(columns, rows_, link_count_)) {
    auto neighbors = std::make_shared<Adjacency>();
    neighbors->targets.assign(links_.begin(), links_.begin() + link_count_);
    for (const std::size_t end : link_ends_) {
      const auto targets = neighbors->targets.begin();
      std::sort(targets + neighbors->offsets.back(), targets + end);
      neighbors->offsets.push_back(end);
    }
    std::ranges::sort(barred_);
    return par_ttt({{clique.begin(), clique.end()}, candidates_, rows_, neighbors, barred_},
                   *task_);
  }

  Matrix& matrix = task_->matrix();
  const std::size_t words = matrix.words = words_for(columns);
  matrix.candidates = candidates_;
  matrix.bits.assign(rows_ * words, 0);
  for (std::size_t column = 0, i = 0; column < columns; ++column) {
    Word* const bits = matrix.bits.data() + column / kWordBits;
    for (const std::size_t end = link_ends_[column]; i < end; ++i) {
      bits[links_[i] * words] |= bit_of(column);
    }
  }
  matrix.rows = rows_;
  matrix.barred.assign(barred_.empty() ? 0 : columns * words, 0);
  for (const auto& [row, column] : barred_) set_bit(&matrix.barred[row * words], column);
  task_->solve_matrix(clique);
}

}  // namespace parmce
