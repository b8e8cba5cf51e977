// Merges clique groups into communities, in rounds.
//
// Returns  the vertices of each connected component of the groups.
// Idea     A clique is settled once no clique adjacent to it lies in an open group of another set,
//          and a group is open until all its cliques are settled. Sets only merge, so a settled
//          clique stays settled. Most cliques are in no overlap (overlaps.hpp), and so are settled
//          without a search.
//
// In each round, a set searches until its first join, or until it has spent a budget of tries that
// grows from round to round. So the fragments of a community merge as in Borůvka's algorithm, small
// communities are settled early, and by then a large one has hardly an overlap left.
#include "questions/communities/join/percolation.hpp"

#include <optional>

#include "base/threads/parallel.hpp"
#include "questions/communities/join/overlaps.hpp"

namespace parmce {
namespace {

constexpr std::size_t kGroupsPerTask = 128;
constexpr std::size_t kVerticesPerTask = 1 << 16;

class Percolation {
 public:
  Percolation(const PercolationInput& input, AdjacencySearch& search, const StopFlag& stop)
      : input_(input),
        search_(search),
        stop_(stop),
        membership_(input.vertex_count),
        tries_left_(input.groups.size()),
        open_((input.groups.size() + kGroupsPerTask - 1) / kGroupsPerTask) {
    parallel_blocks(input.groups.size(), kGroupsPerTask, [&](std::size_t begin, std::size_t end) {
      std::vector<OpenGroup>& some = open_[begin / kGroupsPerTask];
      some.resize(end - begin);
      for (OpenGroup& open : some) open.group = begin++;
    });
  }

  void run(CommunityProgress& progress) {
    constexpr std::int64_t kGrowth = 4;
    constexpr std::int64_t kMostTries = std::int64_t{1} << 60;
    const Tuning& tuning = input_.tuning;
    std::int64_t tries = tuning.first_tries;
    for (std::size_t round = 0; !open_.empty(); ++round) {
      progress.begin_round(open_.size());
      update_membership(tries);
      if (round >= tuning.unnamed_rounds) update_lists(round == tuning.unnamed_rounds);
      parallel_tasks(open_.size(), [&](std::size_t i) {
        stop_.check();
        std::erase_if(open_[i], [&](OpenGroup& open) { return settle(open); });
        ++progress.tasks_done;
      });
      std::erase_if(open_, [](const std::vector<OpenGroup>& some) { return some.empty(); });
      tries = std::min(kGrowth * tries, kMostTries);
    }
  }

 private:
  struct OpenGroup {
    UnionFind::Id group = 0;
    UnionFind::Id own_set = 0;    // Its set at the start of the round.
    UnionFind::Id listed_as = 0;  // Its set when the membership lists were first made.
    std::uint32_t settled = 0;    // How many of its cliques are settled, from the first on.
  };

  struct Thread {
    explicit Thread(const PercolationInput& input) : overlaps(input.k, input.sets) {}
    Overlaps overlaps;
    std::vector<Vertex> members;
    std::vector<Vertex> overlapping;
  };

  template <class Visit>
  void for_each_open(const Visit& visit) {
    parallel_tasks(open_.size(), [&](std::size_t i) {
      stop_.check();
      for (OpenGroup& open : open_[i]) visit(open, input_.groups[open.group]);
    });
  }

  void update_membership(std::int64_t tries) {
    parallel_blocks(input_.vertex_count, kVerticesPerTask, [&](std::size_t begin, std::size_t end) {
      for (Vertex v = begin; v < end; ++v) membership_.clear(v);
    });
    for_each_open([&](OpenGroup& open, const CliqueGroup& group) {
      const UnionFind::Id own = open.own_set = input_.sets.find(open.group);
      if (tries_left_[own].load(std::memory_order_relaxed) != tries) {
        tries_left_[own].store(tries, std::memory_order_relaxed);
      }
      group.for_each_member(group.used, [&](Vertex v) { membership_.add(v, own); });
    });
  }

  // Where communities overlap, most of a group's vertices are in some other set, but few are in the
  // same one. So later rounds list the sets. A group stays listed under its first id as the sets
  // merge, since otherwise one large set would in time have nearly every vertex.
  void update_lists(bool is_first) {
    MembershipLists& lists = lists_.emplace(input_.vertex_count, input_.tuning.named_owners);
    for_each_open([&](OpenGroup& open, const CliqueGroup& group) {
      if (is_first) open.listed_as = open.own_set;
      group.for_each_member(group.used, [&](Vertex v) {
        if (membership_.is_in_other_set(v, open.own_set)) lists.add(v, open.listed_as);
      });
    });
  }

  // Returns whether all of the group's cliques are now settled.
  bool settle(OpenGroup& open) {
    const CliqueGroup& group = input_.groups[open.group];
    Thread& own = threads_.local(input_);
    own.overlaps.find(group, open.own_set, membership_, lists_ ? &*lists_ : nullptr);
    if (own.overlaps.size() == 0) return true;
    if (group.is_knot()) return settle_knot(open, own);
    for (const Word choice : group.choices().subspan(open.settled)) {
      if (own.overlaps.involves(choice)) {
        if (!has_tries(open)) return false;
        own.members.clear();
        group.for_each_member(choice, [&](Vertex v) { own.members.push_back(v); });
        if (!finds_no_join(open, own.members, own)) return false;
      }
      ++open.settled;
    }
    return true;
  }

  bool settle_knot(const OpenGroup& open, Thread& own) {
    const auto test = [&](std::span<const Vertex> clique) {
      return has_tries(open) && finds_no_join(open, clique, own);
    };
    for (std::size_t overlap = 0; overlap < own.overlaps.size(); ++overlap) {
      if (!has_tries(open)) return false;
      own.overlaps.members_of(overlap, own.members);
      if (!search_.all_cliques_among(own.members, test)) return false;
    }
    return true;
  }

  bool has_tries(const OpenGroup& open) const {
    return tries_left_[open.own_set].load(std::memory_order_relaxed) > 0;
  }

  // Spends a try on a search. After a join, or when the tries run out, the set's round is over.
  bool finds_no_join(const OpenGroup& open, std::span<const Vertex> clique, Thread& own) {
    std::atomic<std::int64_t>& left = tries_left_[open.own_set];
    --left;
    stop_.check();
    own.overlapping.clear();
    std::ranges::copy_if(clique, std::back_inserter(own.overlapping),
                         [&](Vertex v) { return membership_.is_in_other_set(v, open.own_set); });
    const QueryClique query{clique,      own.overlapping, open.group, open.own_set,
                            membership_, input_.sets,     left};
    if (search_.finds_no_join(query)) return true;
    left = 0;
    return false;
  }

  const PercolationInput& input_;
  AdjacencySearch& search_;
  const StopFlag& stop_;
  Membership membership_;
  std::optional<MembershipLists> lists_;
  Zeroed<std::atomic<std::int64_t>> tries_left_;  // For each set, in this round.
  std::vector<std::vector<OpenGroup>> open_;      // One list for each task.
  PerThread<Thread> threads_;
};

}  // namespace

Communities percolate(const PercolationInput& input, AdjacencySearch& search,
                      CommunityProgress& progress, const StopFlag& stop) {
  Percolation(input, search, stop).run(progress);
  const std::span<const CliqueGroup> groups = input.groups;
  MemberCollector collector(input.vertex_count);
  parallel_blocks(groups.size(), kGroupsPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    for (std::size_t i = begin; i < end; ++i) {
      const UnionFind::Id community = input.sets.find(i);
      groups[i].for_each_member(groups[i].used, [&](Vertex v) { collector.add(community, v); });
    }
  });
  return collector.finish(stop);
}

}  // namespace parmce
