#include "questions/communities/by_extension.hpp"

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

ByExtension::ByExtension(const EdgeTest& edges, std::span<const Cluster> clusters, std::size_t k,
                         const StopFlag& stop)
    : edges_(edges),
      graph_(edges.neighbors()),
      clusters_(clusters),
      k_(k),
      stop_(stop),
      listed_(clusters, stop),
      knots_(clusters, stop) {}

void ByExtension::anchor_knots(Classes& classes, CommunityProgress& progress) {
  constexpr std::size_t kKnotsPerTask = 64;
  progress.tasks = knots_.knots().size() / kKnotsPerTask + 1;
  parallel_blocks(knots_.knots().size(), kKnotsPerTask, [&](std::size_t begin, std::size_t end) {
    Thread& own = threads_.local(graph_.size());
    for (const Classes::Id knot : knots_.knots().subspan(begin, end - begin)) {
      own.clique.assign(clusters_[knot].stem().begin(), clusters_[knot].stem().end());
      classes.join(knot, cluster_of_extension(own));
    }
    ++progress.tasks_done;
  });
}

// Each w is met in the list of its first neighbour, and k - 2 others must follow that one. So the
// longest lists are never read.
bool ByExtension::finds_no_join(const Seeker& seeker) {
  Thread& own = threads_.local(graph_.size());
  const auto joins = [&] { return seeker.classes.join(seeker.cluster, cluster_of_extension(own)); };
  own.tried.clear();
  own.reached.clear();
  for (const Vertex v : seeker.members) own.tried.set(v);
  if (const Cluster& cluster = clusters_[seeker.cluster]; cluster.is_knot()) {
    own.clique.assign(seeker.members.begin(), seeker.members.end());
    for (const Vertex v : cluster.stem()) {
      if (!own.tried.has(v)) own.clique.push_back(v);
    }
    if (joins()) return false;
  }

  std::span<Vertex> contested = seeker.contested;
  std::ranges::sort(contested, {}, [&](Vertex v) { return graph_.degree(v); });
  for (; contested.size() + 1 >= k_; contested = contested.subspan(1)) {
    for (const Vertex w : graph_[contested.front()]) {
      if (!seeker.owners.has_rival(w, seeker.own_class) || own.tried.has(w)) continue;
      own.tried.set(w);
      if (!has_enough_neighbors(w, contested, own.clique)) continue;
      if (std::ranges::all_of(own.clique, [&](Vertex v) { return own.reached.has(v); })) continue;
      if (seeker.tries_left-- <= 0 || joins()) return false;
    }
  }
  return true;
}

// If so, `clique` is w and those neighbours. The first of `others` is one.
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

// Moves a maximal clique of `joiners`, which ascend, to `clique`.
void ByExtension::take_greedily(std::vector<Vertex>& joiners, std::vector<Vertex>& clique) const {
  while (!joiners.empty()) {
    clique.push_back(joiners.back());
    joiners.pop_back();
    edges_.keep_neighbors(clique.back(), joiners);
  }
}

// Makes the thread's clique maximal.
Classes::Id ByExtension::cluster_of_extension(Thread& own) const {
  stop_.check();
  auto& [tried, reached, clique, joiners] = own;
  edges_.common_neighbors(clique, joiners);
  take_greedily(joiners, clique);
  reached.clear();
  for (const Vertex v : clique) reached.set(v);
  if (const auto cluster = listed_.cluster_of(clique, reached)) return *cluster;
  std::ranges::sort(clique, {}, [&](Vertex v) { return std::pair(graph_.degree(v), v); });
  if (const auto knot = knots_.knot_within(clique, reached)) return *knot;
  throw std::logic_error("a maximal clique was not kept");
}

bool ByExtension::all_cliques_among(std::span<const Vertex> vertices, const CliqueTest& test) {
  std::vector<Vertex> members(vertices.begin(), vertices.end());
  std::ranges::sort(members);
  // Usually the first clique fails the test, and a greedy one costs far less than a matrix.
  std::vector<Vertex> greedy;
  std::vector<Vertex> joiners = members;
  take_greedily(joiners, greedy);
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
