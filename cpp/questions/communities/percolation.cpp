// Joins clusters into communities, in rounds.
//
// A clique is settled once it has no neighbour in the open clusters of other classes. That holds
// for good, since classes only merge. Most need no search for that: a neighbour shares k - 1
// vertices, so a clique with fewer that any other class holds has none. In each round a class
// searches until its first join, or for a number of tries that grows from round to round. So
// fragments of a community merge as in Borůvka's algorithm, small communities are settled early,
// and by then a large one has hardly a vertex that is contested.
#include "questions/communities/percolation.hpp"

#include "base/parallel.hpp"

namespace parmce {
namespace {

constexpr std::size_t kClustersPerTask = 128;
constexpr std::size_t kVerticesPerClearing = 1 << 16;

class Percolation {
 public:
  Percolation(const Percolating& what, Neighbors& neighbors, const StopFlag& stop)
      : clusters_(what.clusters),
        k_(what.k),
        neighbors_(neighbors),
        stop_(stop),
        classes_(what.classes),
        owners_(what.vertex_count),
        tries_left_(clusters_.size()),
        open_((clusters_.size() + kClustersPerTask - 1) / kClustersPerTask) {
    parallel_blocks(clusters_.size(), kClustersPerTask, [&](std::size_t begin, std::size_t end) {
      std::vector<Open>& some = open_[begin / kClustersPerTask];
      some.resize(end - begin);
      for (Open& open : some) open.cluster = begin++;
    });
  }

  void run(CommunityProgress& progress) {
    constexpr std::int64_t kFirstTries = 32;
    constexpr std::int64_t kGrowth = 4;
    constexpr std::int64_t kMostTries = std::int64_t{1} << 60;
    for (std::int64_t tries = kFirstTries; !open_.empty();
         tries = std::min(kGrowth * tries, kMostTries)) {
      progress.begin_round(open_.size());
      begin_round(tries);
      parallel_tasks(open_.size(), [&](std::size_t i) {
        stop_.check();
        std::erase_if(open_[i], [&](Open& open) { return settle(open); });
        ++progress.tasks_done;
      });
      std::erase_if(open_, [](const std::vector<Open>& some) { return some.empty(); });
    }
  }

 private:
  struct Open {
    Classes::Id cluster = 0;
    Classes::Id own_class = 0;  // At the start of the round.
    std::uint32_t settled = 0;  // Its first cliques.
  };

  struct Thread {
    std::vector<Vertex> members;
    std::vector<Vertex> contested;
  };

  void begin_round(std::int64_t tries) {
    owners_.clear();
    parallel_tasks(open_.size(), [&](std::size_t i) {
      stop_.check();
      for (Open& open : open_[i]) {
        const Classes::Id own = open.own_class = classes_.find(open.cluster);
        if (tries_left_[own].load(std::memory_order_relaxed) != tries) {
          tries_left_[own].store(tries, std::memory_order_relaxed);
        }
        const Cluster& cluster = clusters_[open.cluster];
        cluster.for_each_member(cluster.used, [&](Vertex v) { owners_.claim(v, own); });
      }
    });
  }

  // Returns whether all of the cluster's cliques are settled.
  bool settle(Open& open) {
    const Cluster& cluster = clusters_[open.cluster];
    const auto is_contested = [&](Vertex v) { return owners_.is_held_outside(v, open.own_class); };
    const std::size_t shared = std::ranges::count_if(cluster.shared(), is_contested);
    Word contested = 0;
    for (const std::size_t i : Members(cluster.used)) {
      contested |= Word{is_contested(cluster.optional()[i])} << i;
    }
    const auto is_safe = [&](Word choice) {
      return shared + portable_popcount(choice & contested) + 1 < k_;
    };
    if (is_safe(cluster.used)) open.settled = cluster.size;
    for (const Word choice : cluster.choices().subspan(open.settled)) {
      if (!is_safe(choice) && !is_alone(open, choice)) break;
      ++open.settled;
    }
    return open.settled == cluster.size;
  }

  // Whether a search finds no join. False also if the class has no tries left in this round.
  bool is_alone(const Open& open, Word choice) {
    std::atomic<std::int64_t>& left = tries_left_[open.own_class];
    if (left.load(std::memory_order_relaxed) <= 0) return false;
    std::vector<Vertex>& contested = threads_.local().contested;
    const auto search = [&](std::span<const Vertex> clique) {
      if (left-- <= 0) return false;
      stop_.check();
      contested.clear();
      std::ranges::copy_if(clique, std::back_inserter(contested),
                           [&](Vertex v) { return owners_.is_held_outside(v, open.own_class); });
      const Seeker seeker{clique, contested, open.cluster, open.own_class, owners_, classes_, left};
      if (neighbors_.finds_no_join(seeker)) return true;
      left = 0;
      return false;
    };
    const Cluster& cluster = clusters_[open.cluster];
    std::vector<Vertex>& members = threads_.local().members;
    members.clear();
    cluster.for_each_member(choice, [&](Vertex v) { members.push_back(v); });
    if (!cluster.is_knot()) return search(members);
    std::erase_if(members, [&](Vertex v) { return !owners_.is_held_outside(v, open.own_class); });
    return neighbors_.all_cliques_among(members, search);
  }

  std::span<const Cluster> clusters_;
  std::size_t k_;
  Neighbors& neighbors_;
  const StopFlag& stop_;
  Classes& classes_;
  Owners owners_;
  Zeroed<std::atomic<std::int64_t>> tries_left_;  // For each class, in this round.
  std::vector<std::vector<Open>> open_;           // Each task's.
  PerThread<Thread> threads_;
};

}  // namespace

void Owners::clear() {
  parallel_blocks(count_, kVerticesPerClearing, [&](std::size_t begin, std::size_t end) {
    for (std::size_t v = begin; v < end; ++v) owners_[v].store(0, std::memory_order_relaxed);
  });
}

Communities percolate(const Percolating& what, Neighbors& neighbors, CommunityProgress& progress,
                      const StopFlag& stop) {
  Percolation(what, neighbors, stop).run(progress);
  const std::span<const Cluster> clusters = what.clusters;
  MemberCollector collector(what.vertex_count);
  parallel_blocks(clusters.size(), kClustersPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    for (std::size_t i = begin; i < end; ++i) {
      const Classes::Id community = what.classes.find(i);
      clusters[i].for_each_member(clusters[i].used, [&](Vertex v) { collector.add(community, v); });
    }
  });
  return collector.finish(stop);
}

}  // namespace parmce
