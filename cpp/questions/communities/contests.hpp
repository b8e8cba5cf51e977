#pragma once

#include "questions/communities/cluster.hpp"
#include "questions/communities/owners.hpp"

namespace parmce {

// A contest is k - 1 or more vertices of a cluster that one other class may have too. Whatever a
// clique shares with a neighbour of another class lies within one. One serves one thread.
class Contests {
 public:
  Contests(std::size_t k, Classes& classes) : k_(k), classes_(classes) {}

  // Without `lists`, all other classes count as one. With them, any part of a class that has a
  // name counts alone.
  void find(const Cluster& cluster, Classes::Id own, const Owners& owners, const OwnerLists* lists);

  std::size_t size() const { return contests_.size(); }
  bool involve(Word choice) const;  // Whether a clique has k - 1 vertices of any.
  void members_of(std::size_t contest, std::vector<Vertex>& members) const;  // For a knot.

 private:
  // A vertex that a class has. Its place counts the shared vertices, and then the optional ones.
  using Claim = std::pair<Classes::Id, Vertex>;

  struct Contest {
    std::span<const Claim> claims;  // Besides those of anyone.
    std::size_t shared = 0;
    Word optional = 0;
  };

  Contest joined(Contest contest, std::span<const Claim> claims) const;
  bool is_enough(const Contest& contest, Word choice) const {
    return contest.shared + portable_popcount(contest.optional & choice) + 1 >= k_;
  }

  std::size_t k_;
  Classes& classes_;
  const Cluster* cluster_ = nullptr;
  std::vector<Claim> of_anyone_;  // Where the rivals are not named.
  std::vector<Claim> named_;
  std::vector<Contest> contests_;
};

}  // namespace parmce
