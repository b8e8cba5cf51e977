#include "questions/communities/join/by_extension.hpp"

#include <stdexcept>

#include "base/threads/parallel.hpp"
#include "search/par_ttt.hpp"

namespace parmce {
namespace {

struct TestFailed : std::exception {};

class TestingSink final : public CliqueSink {
 public:
  explicit TestingSink(const CliqueTest& test) : test_(test) {}

  void take(const CliqueFamily& family) override {
    for (const Word choice : family.choices) {
      clique_.assign(family.shared.begin(), family.shared.end());
      for (const std::size_t i : Members(choice)) clique_.push_back(family.optional[i]);
      if (!test_(clique_)) throw TestFailed();
    }
  }

 private:
  const CliqueTest& test_;
  std::vector<Vertex> clique_;
};

}  // namespace

ByExtension::ByExtension(const EdgeTest& edges, std::span<const CliqueGroup> groups, std::size_t k,
                         const StopFlag& stop)
    : edges_(edges),
      graph_(edges.neighbors()),
      groups_(groups),
      k_(k),
      stop_(stop),
      cliques_(groups, stop),
      knots_(groups, stop) {}

void ByExtension::anchor_knots(UnionFind& sets, CommunityProgress& progress) {
  constexpr std::size_t kKnotsPerTask = 64;
  progress.tasks = knots_.knots().size() / kKnotsPerTask + 1;
  parallel_blocks(knots_.knots().size(), kKnotsPerTask, [&](std::size_t begin, std::size_t end) {
    Thread& own = threads_.local(graph_.size());
    for (const UnionFind::Id knot : knots_.knots().subspan(begin, end - begin)) {
      own.clique.assign(groups_[knot].stem().begin(), groups_[knot].stem().end());
      sets.join(knot, group_of_extension(own));
    }
    ++progress.tasks_done;
  });
}

// With the overlapping vertices sorted by degree, each w is found in the adjacency list of its
// first neighbour among them. It needs k - 2 more after that one, so the k - 2 longest lists are
// never read.
bool ByExtension::finds_no_join(const QueryClique& query) {
  Thread& own = threads_.local(graph_.size());
  const auto joins = [&] { return query.sets.join(query.group, group_of_extension(own)); };
  own.tried.clear();
  own.reached.clear();
  for (const Vertex v : query.members) own.tried.insert(v);
  if (const CliqueGroup& group = groups_[query.group]; group.is_knot()) {
    own.clique.assign(query.members.begin(), query.members.end());
    for (const Vertex v : group.stem()) {
      if (!own.tried.has(v)) own.clique.push_back(v);
    }
    if (joins()) return false;
  }

  std::span<Vertex> overlapping = query.overlapping;
  std::ranges::sort(overlapping, {}, [&](Vertex v) { return graph_.degree(v); });
  for (; overlapping.size() + 1 >= k_; overlapping = overlapping.subspan(1)) {
    for (const Vertex w : graph_[overlapping.front()]) {
      if (!query.membership.is_in_other_set(w, query.own_set) || own.tried.has(w)) continue;
      own.tried.insert(w);
      if (!has_enough_neighbors(w, overlapping, own.clique)) continue;
      if (std::ranges::all_of(own.clique, [&](Vertex v) { return own.reached.has(v); })) continue;
      if (query.tries_left-- <= 0 || joins()) return false;
    }
  }
  return true;
}

// Whether w has k - 1 or more neighbours in `others`, whose first vertex must be one of them. If
// so, `clique` becomes w and those neighbours.
bool ByExtension::has_enough_neighbors(Vertex w, std::span<const Vertex> others,
                                       std::vector<Vertex>& clique) const {
  std::size_t spare = others.size() + 1 - k_;
  clique.resize(others.size() + 1);
  clique[0] = w;
  clique[1] = others.front();
  std::size_t size = 2;
  for (const Vertex v : others.subspan(1)) {
    if (edges_.has(v, w)) {
      clique[size++] = v;
    } else if (spare-- == 0) {
      return false;
    }
  }
  clique.resize(size);
  return true;
}

// Appends to `clique` a maximal clique of `candidates`, which must be ascending and end up empty.
void ByExtension::take_greedily(std::vector<Vertex>& candidates,
                                std::vector<Vertex>& clique) const {
  while (!candidates.empty()) {
    clique.push_back(candidates.back());
    candidates.pop_back();
    edges_.keep_neighbors(clique.back(), candidates);
  }
}

// Extends `own.clique` to a maximal clique, and returns a group that has it.
UnionFind::Id ByExtension::group_of_extension(Thread& own) const {
  stop_.check();
  auto& [tried, reached, clique, candidates] = own;
  edges_.common_neighbors(clique, candidates);
  take_greedily(candidates, clique);
  reached.clear();
  for (const Vertex v : clique) reached.insert(v);
  if (const auto group = cliques_.group_of(clique, reached)) return *group;
  std::ranges::sort(clique, {}, [&](Vertex v) { return std::pair(graph_.degree(v), v); });
  if (const auto knot = knots_.knot_within(clique, reached)) return *knot;
  throw std::logic_error("a maximal clique was not kept");
}

bool ByExtension::all_cliques_among(std::span<const Vertex> vertices, const CliqueTest& test) {
  std::vector<Vertex> members(vertices.begin(), vertices.end());
  std::ranges::sort(members);
  // Usually the first clique fails the test, and a greedy one costs far less than a matrix.
  std::vector<Vertex> greedy;
  std::vector<Vertex> candidates = members;
  take_greedily(candidates, greedy);
  if (greedy.size() + 1 >= k_ && !test(greedy)) return false;
  if (greedy.size() == members.size()) return true;

  TestingSink sink(test);
  ParTtt solver({.report = Report::kCliques, .sink = &sink, .min_size = k_ - 1, .tuning = {}});
  const auto solve = [&](std::size_t /*item*/, Task& task) {
    solver.solve(lists_among(graph_, members, std::identity()), task);
  };
  try {
    Scheduler(Tuning(), stop_).run(1, solve, Parallelism::kNone);
  } catch (const TestFailed&) {
    return false;
  }
  return true;
}

}  // namespace parmce
