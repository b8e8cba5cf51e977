// For each vertex, which sets of the union-find have it in an open group at the start of a round
// (see percolation.cpp). Threads may call `add` at the same time, and afterwards read at the same
// time.
#pragma once

#include <deque>

#include "base/ids.hpp"
#include "base/threads/per_thread.hpp"
#include "questions/communities/union_find.hpp"

namespace parmce {

// Records the set if a vertex is in just one, and otherwise only that there are several.
class Membership {
 public:
  explicit Membership(Vertex vertex_count) : set_of_(vertex_count) {}

  void add(Vertex v, UnionFind::Id set) {
    UnionFind::Id known = set_of_[v].load(std::memory_order_relaxed);
    if (known == set + 1 || known == kSeveral) return;
    if (known == 0 && (set_of_[v].compare_exchange_strong(known, set + 1) || known == set + 1)) {
      return;
    }
    set_of_[v].store(kSeveral, std::memory_order_relaxed);
  }
  void clear(Vertex v) { set_of_[v].store(0, std::memory_order_relaxed); }

  bool is_in_other_set(Vertex v, UnionFind::Id own_set) const {
    const UnionFind::Id known = set_of_[v].load(std::memory_order_relaxed);
    return known != 0 && known != own_set + 1;
  }

 private:
  static constexpr UnionFind::Id kSeveral = ~UnionFind::Id{0};

  Zeroed<std::atomic<UnionFind::Id>> set_of_;  // A set's id plus 1, or 0 for none, or kSeveral.
};

// Records the sets themselves, in a lock-free list for each vertex. A list that has grown longer
// than `longest` is truncated: it takes no more sets, and so must not be relied on.
class MembershipLists {
 public:
  struct Link {
    UnionFind::Id set;
    std::uint32_t length;  // The number of links from here to the end.
    const Link* next;
  };

  MembershipLists(Vertex vertex_count, std::size_t longest)
      : longest_(longest), heads_(vertex_count) {}

  void add(Vertex v, UnionFind::Id set) {
    const Link* head = heads_[v].load(std::memory_order_acquire);
    while (!is_truncated(head)) {
      for (const Link* link = head; link != nullptr; link = link->next) {
        if (link->set == set) return;
      }
      const Link& added =
          links_.local().emplace_back(Link{set, head != nullptr ? head->length + 1 : 1, head});
      if (heads_[v].compare_exchange_strong(head, &added)) return;
    }
  }

  const Link* of(Vertex v) const { return heads_[v].load(std::memory_order_relaxed); }
  bool is_truncated(const Link* head) const { return head != nullptr && head->length > longest_; }

 private:
  std::size_t longest_;
  Zeroed<std::atomic<const Link*>> heads_;
  PerThread<std::deque<Link>> links_;
};

}  // namespace parmce
