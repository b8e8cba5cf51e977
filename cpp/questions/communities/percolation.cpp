// Joins clusters into communities, in rounds.
//
// A clique is settled once it has no neighbour in the open clusters of other classes. That holds
// for good, since classes only merge. Most need no search for that, since they are in no contest.
// In each round a class searches until its first join, or for a number of tries that grows from
// round to round. So the fragments of a community merge as in Borůvka's algorithm, small
// communities are settled early, and by then a large one has hardly a contest left.
#include "questions/communities/percolation.hpp"

#include <optional>

#include "base/threads/parallel.hpp"
#include "questions/communities/contests.hpp"

namespace parmce {
namespace {

constexpr std::size_t kClustersPerTask = 128;
constexpr std::size_t kVerticesPerRelease = 1 << 16;

class Percolation {
 public:
  Percolation(const Percolating& what, Neighbors& neighbors, const StopFlag& stop)
      : what_(what),
        neighbors_(neighbors),
        stop_(stop),
        owners_(what.vertex_count),
        tries_left_(what.clusters.size()),
        open_((what.clusters.size() + kClustersPerTask - 1) / kClustersPerTask) {
    parallel_blocks(what.clusters.size(), kClustersPerTask,
                    [&](std::size_t begin, std::size_t end) {
                      std::vector<Open>& some = open_[begin / kClustersPerTask];
                      some.resize(end - begin);
                      for (Open& open : some) open.cluster = begin++;
                    });
  }

  void run(CommunityProgress& progress) {
    constexpr std::int64_t kGrowth = 4;
    constexpr std::int64_t kMostTries = std::int64_t{1} << 60;
    const Tuning& tuning = what_.tuning;
    std::int64_t tries = tuning.first_tries;
    for (std::size_t round = 0; !open_.empty(); ++round) {
      progress.begin_round(open_.size());
      find_owners(tries);
      if (round >= tuning.unnamed_rounds) name_owners(round == tuning.unnamed_rounds);
      parallel_tasks(open_.size(), [&](std::size_t i) {
        stop_.check();
        std::erase_if(open_[i], [&](Open& open) { return settle(open); });
        ++progress.tasks_done;
      });
      std::erase_if(open_, [](const std::vector<Open>& some) { return some.empty(); });
      tries = std::min(kGrowth * tries, kMostTries);
    }
  }

 private:
  struct Open {
    Classes::Id cluster = 0;
    Classes::Id own_class = 0;  // At the start of the round.
    Classes::Id name = 0;       // Its class when owners were first named.
    std::uint32_t settled = 0;  // Its first cliques.
  };

  struct Thread {
    explicit Thread(const Percolating& what) : contests(what.k, what.classes) {}
    Contests contests;
    std::vector<Vertex> members;
    std::vector<Vertex> contested;
  };

  template <class Visit>
  void for_each_open(const Visit& visit) {
    parallel_tasks(open_.size(), [&](std::size_t i) {
      stop_.check();
      for (Open& open : open_[i]) visit(open, what_.clusters[open.cluster]);
    });
  }

  void find_owners(std::int64_t tries) {
    parallel_blocks(what_.vertex_count, kVerticesPerRelease,
                    [&](std::size_t begin, std::size_t end) {
                      for (Vertex v = begin; v < end; ++v) owners_.release(v);
                    });
    for_each_open([&](Open& open, const Cluster& cluster) {
      const Classes::Id own = open.own_class = what_.classes.find(open.cluster);
      if (tries_left_[own].load(std::memory_order_relaxed) != tries) {
        tries_left_[own].store(tries, std::memory_order_relaxed);
      }
      cluster.for_each_member(cluster.used, [&](Vertex v) { owners_.claim(v, own); });
    });
  }

  // Among overlapping communities most vertices have a rival, though few have the same one. The
  // names stay as the classes merge, or in time one would have nearly every vertex.
  void name_owners(bool is_first) {
    OwnerLists& lists = lists_.emplace(what_.vertex_count, what_.tuning.named_owners);
    for_each_open([&](Open& open, const Cluster& cluster) {
      if (is_first) open.name = open.own_class;
      cluster.for_each_member(cluster.used, [&](Vertex v) {
        if (owners_.has_rival(v, open.own_class)) lists.claim(v, open.name);
      });
    });
  }

  // Returns whether all of the cluster's cliques are settled.
  bool settle(Open& open) {
    const Cluster& cluster = what_.clusters[open.cluster];
    Thread& own = threads_.local(what_);
    own.contests.find(cluster, open.own_class, owners_, lists_ ? &*lists_ : nullptr);
    if (own.contests.size() == 0) return true;
    if (cluster.is_knot()) return settle_knot(open, own);
    for (const Word choice : cluster.choices().subspan(open.settled)) {
      if (own.contests.involve(choice)) {
        if (!has_tries(open)) return false;
        own.members.clear();
        cluster.for_each_member(choice, [&](Vertex v) { own.members.push_back(v); });
        if (!finds_no_join(open, own.members, own)) return false;
      }
      ++open.settled;
    }
    return true;
  }

  bool settle_knot(const Open& open, Thread& own) {
    const auto test = [&](std::span<const Vertex> clique) {
      return has_tries(open) && finds_no_join(open, clique, own);
    };
    for (std::size_t contest = 0; contest < own.contests.size(); ++contest) {
      if (!has_tries(open)) return false;
      own.contests.members_of(contest, own.members);
      if (!neighbors_.all_cliques_among(own.members, test)) return false;
    }
    return true;
  }

  bool has_tries(const Open& open) const {
    return tries_left_[open.own_class].load(std::memory_order_relaxed) > 0;
  }

  // If not, its class has done for this round.
  bool finds_no_join(const Open& open, std::span<const Vertex> clique, Thread& own) {
    std::atomic<std::int64_t>& left = tries_left_[open.own_class];
    --left;
    stop_.check();
    own.contested.clear();
    std::ranges::copy_if(clique, std::back_inserter(own.contested),
                         [&](Vertex v) { return owners_.has_rival(v, open.own_class); });
    const Seeker seeker{clique,  own.contested, open.cluster, open.own_class,
                        owners_, what_.classes, left};
    if (neighbors_.finds_no_join(seeker)) return true;
    left = 0;
    return false;
  }

  const Percolating& what_;
  Neighbors& neighbors_;
  const StopFlag& stop_;
  Owners owners_;
  std::optional<OwnerLists> lists_;
  Zeroed<std::atomic<std::int64_t>> tries_left_;  // For each class, in this round.
  std::vector<std::vector<Open>> open_;           // Each task's.
  PerThread<Thread> threads_;
};

}  // namespace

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
