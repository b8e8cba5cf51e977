// Which classes have each vertex in their open clusters, at the start of a round. Threads may claim
// at once, and afterwards ask at once.
#pragma once

#include <deque>

#include "base/ids.hpp"
#include "base/threads/per_thread.hpp"
#include "questions/communities/classes.hpp"

namespace parmce {

// Knows only whether it is one class, or several.
class Owners {
 public:
  explicit Owners(Vertex vertex_count) : owners_(vertex_count) {}

  void claim(Vertex v, Classes::Id owner) {
    Classes::Id known = owners_[v].load(std::memory_order_relaxed);
    if (known == owner + 1 || known == kSeveral) return;
    if (known == 0 &&
        (owners_[v].compare_exchange_strong(known, owner + 1) || known == owner + 1)) {
      return;
    }
    owners_[v].store(kSeveral, std::memory_order_relaxed);
  }
  void release(Vertex v) { owners_[v].store(0, std::memory_order_relaxed); }

  bool has_rival(Vertex v, Classes::Id own) const {
    const Classes::Id known = owners_[v].load(std::memory_order_relaxed);
    return known != 0 && known != own + 1;
  }

 private:
  static constexpr Classes::Id kSeveral = ~Classes::Id{0};

  Zeroed<std::atomic<Classes::Id>> owners_;  // From 1.
};

// Names them, up to a limit.
class OwnerLists {
 public:
  struct Link {
    Classes::Id owner;
    std::uint32_t length;  // Of the list from here on.
    const Link* next;
  };

  OwnerLists(Vertex vertex_count, std::size_t longest) : longest_(longest), heads_(vertex_count) {}

  void claim(Vertex v, Classes::Id owner) {
    const Link* head = heads_[v].load(std::memory_order_acquire);
    while (!is_cut_short(head)) {
      for (const Link* link = head; link != nullptr; link = link->next) {
        if (link->owner == owner) return;
      }
      const Link& added =
          links_.local().emplace_back(Link{owner, head != nullptr ? head->length + 1 : 1, head});
      if (heads_[v].compare_exchange_strong(head, &added)) return;
    }
  }

  const Link* of(Vertex v) const { return heads_[v].load(std::memory_order_relaxed); }
  bool is_cut_short(const Link* head) const { return head != nullptr && head->length > longest_; }

 private:
  std::size_t longest_;
  Zeroed<std::atomic<const Link*>> heads_;
  PerThread<std::deque<Link>> links_;
};

}  // namespace parmce
