#include "search/top/leaderboard.hpp"

#include <thread>

#include "base/memory/huge_pages.hpp"
#include "base/threads/parallel.hpp"

namespace parmce {

class Leaderboard::Locked {
 public:
  explicit Locked(Place& place) : place_(place) {
    while ((size_ = place.unlocked_size.exchange(kNoVertex, std::memory_order_acquire)) ==
           kNoVertex) {
      std::this_thread::yield();
    }
  }
  Locked(const Locked&) = delete;
  Locked& operator=(const Locked&) = delete;
  ~Locked() { place_.unlocked_size.store(size_, std::memory_order_release); }

  std::span<const Vertex> holder() const { return {place_.members, size_}; }

  // The bar goes last, so whoever reads it finds the rest at least as new.
  void set_holder(std::span<const Vertex> members, std::int64_t bar, std::uint64_t ticket) {
    std::ranges::copy(members, place_.members);
    size_ = members.size();
    place_.ticket.store(ticket, std::memory_order_relaxed);
    place_.first_member.store(members[0], std::memory_order_relaxed);
    place_.bar.store(bar, std::memory_order_release);
  }

 private:
  Place& place_;
  Vertex size_;
};

Leaderboard::Leaderboard(const CoarseScoring& scoring, std::optional<std::uint64_t> top,
                         const RankedGraph& graph, Vertex vertex_count)
    : scoring(scoring),
      vertex_count_(vertex_count),
      mask_(top ? 0 : ~Vertex{0}),
      places_(top ? 1 : vertex_count),
      fewest_members_(places_.size()),
      exact_scores_(scoring.is_exact() ? 0 : places_.size()) {
  if (top) top_.emplace(*top);
  const auto room_for = [&](Vertex v) {
    return std::min<std::size_t>(graph.neighbors->degree(v) + 1, scoring.most_members);
  };
  std::size_t room = top ? scoring.most_members : 0;
  for (Vertex v = 0; v < graph.size() && !top; ++v) room += room_for(v);
  resize_on_huge_pages(holders_, room);
  Vertex* next = holders_.data();
  if (top) places_[0].members = next;
  for (Vertex v = 0; v < graph.size() && !top; ++v) {
    places_[graph.name(v)].members = std::exchange(next, next + room_for(v));
  }
}

Weight Leaderboard::score_at(Vertex place) const {
  return exact_scores_.empty() ? places_[place].bar.load() : exact_scores_[place];
}

void Leaderboard::take(const CliqueFamily& family) {
  const auto optional_needed = [&, fewest = fewest_members_.data(), mask = mask_](Vertex v) {
    const std::size_t members = fewest[v & mask].load(std::memory_order_relaxed);
    return members - std::min(members, family.shared.size());
  };
  const std::size_t count = family.optional.size();
  std::size_t enough = count + 1;
  for (const Vertex v : family.shared) enough = std::min(enough, optional_needed(v));
  // Entry k: the optional members to which a clique with k of them could matter.
  std::array<Word, kWordBits + 2> mattering;
  std::fill_n(mattering.begin(), count + 2, 0);
  std::size_t fewest = enough;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t needed = std::min(optional_needed(family.optional[i]), count + 1);
    mattering[needed] |= bit_of(i);
    fewest = std::min(fewest, needed);
  }
  if (fewest > count) return;
  for (std::size_t k = fewest; k < count; ++k) mattering[k + 1] |= mattering[k];

  const std::size_t index = thread_index();
  Thread& thread = threads_.of(index, scoring.exact);
  Buffer<Word>& choices = thread.choices;
  choices.resize(family.choices.size());
  Word* kept = choices.data();
  for (const Word choice : family.choices) {
    const std::size_t size = portable_popcount(choice);
    *kept = choice;
    kept += (size >= enough) | ((choice & mattering[size]) != 0);
  }
  choices.resize(kept - choices.data());
  if (choices.empty()) return;
  const CliqueFamily sorted = family.sorted(thread.shared);
  const auto offer_choice = [&](Word choice) {
    thread.members.clear();
    sorted.append_members(choice, thread.members);
    offer(thread, index);
  };
  if (top_ || !scoring.exact.is_by_size())
    return void(std::ranges::for_each(choices, offer_choice));

  // By size, the choices alone tell which is better. Each round offers the best, and drops those
  // that have no other vertex to matter to.
  const auto is_better = [](Word a, Word b) {
    const int larger = portable_popcount(a) - portable_popcount(b);
    return larger != 0 ? larger > 0 : (a & (a ^ b) & -(a ^ b)) != 0;
  };
  for (Word served = 0; !choices.empty();) {
    const Word best = std::ranges::min(choices, is_better);
    offer_choice(best);
    served |= best;
    std::erase_if(choices, [&](Word choice) {
      return (choice & ~served & mattering[portable_popcount(choice)]) == 0;
    });
  }
}

// Offers `thread.members`. `index` is the thread's.
void Leaderboard::offer(Thread& thread, std::size_t index) {
  const std::span<const Vertex> members = thread.members;
  const Weight score = thread.scorer(members);
  const std::int64_t coarse = scoring.rounded_up(score);
  const std::uint64_t ticket = ++thread.offers << 16 | index;
  std::vector<Vertex>& concerned = thread.concerned;
  concerned.clear();
  for (const Vertex v : members.first(top_ ? 1 : members.size())) {
    if (members.size() < fewest_members_[v & mask_].load(std::memory_order_relaxed)) continue;
    concerned.push_back(v);
    __builtin_prefetch(&places_[v & mask_]);
  }
  for (const Vertex v : concerned) __builtin_prefetch(places_[v & mask_].members);
  std::uint64_t unbeaten = 0;
  for (const Vertex v : concerned) {
    Place& place = places_[v & mask_];
    const std::int64_t own_bar = bar(v);
    if (coarse < own_bar || (place.ticket == unbeaten && unbeaten != 0)) continue;
    if (coarse == own_bar && place.first_member < members[0]) continue;
    Locked locked(place);
    const Weight held = locked.holder().empty() ? -1 : score_at(v & mask_);
    if (score < held ||
        (score == held && !std::ranges::lexicographical_compare(members, locked.holder()))) {
      unbeaten = place.ticket;
      continue;
    }
    const auto hold = [&](Weight new_score, std::span<const Vertex> clique) {
      if (!exact_scores_.empty()) exact_scores_[v & mask_] = new_score;
      const std::int64_t new_bar = scoring.rounded_down(new_score);
      const std::size_t fewest = std::min<std::size_t>(scoring.members_to_gain(new_bar, 0), 255);
      fewest_members_[v & mask_].store(fewest, std::memory_order_relaxed);
      locked.set_holder(clique, new_bar, ticket);
    };
    if (!top_) {
      hold(score, members);
    } else if (const TopList::Entry* const last = top_->add(score, members)) {
      hold(last->score, last->members);
    }
  }
}

std::optional<Vertex> Leaderboard::branch_for_ties(std::span<const Vertex> vertices,
                                                   std::size_t size, std::int64_t at_bar) {
  const Vertex least = std::ranges::min(vertices);
  Thread& thread = threads_.local(scoring.exact);
  std::vector<std::uint64_t>& unbeaten = thread.unbeaten;  // Many vertices have the same holder.
  unbeaten.clear();
  // A subset comes first if it has the holder's members up to some vertex, and then a lesser one.
  const auto might_lose = [&](Place& place) {
    if (least < place.first_member) return true;
    if (!thread.tied) thread.tied.emplace(vertex_count_);
    if (unbeaten.empty()) thread.tied->assign(vertices);
    const Locked locked(place);
    unbeaten.push_back(place.ticket);
    const std::span<const Vertex> holder = locked.holder();
    const auto missing = std::ranges::find(holder, 0, thread.tied->finder());
    const Vertex end = missing != holder.end() ? *missing : holder.back() + 1;
    Vertex before = 0;
    for (const Vertex v : vertices) before += v < end;
    return before > missing - holder.begin();
  };
  std::optional<Vertex> open;
  for (const Vertex v : vertices.first(top_ ? 1 : vertices.size())) {
    Place& place = places_[v & mask_];
    if (bar(v) != at_bar || place.first_member < least) continue;
    if (std::ranges::find(unbeaten, place.ticket.load()) == unbeaten.end() && might_lose(place)) {
      open = v;
      break;
    }
  }
  if (thread.tied && !unbeaten.empty()) thread.tied->erase(vertices);
  const std::span<const Vertex> candidates = vertices.subspan(size);
  const bool is_for_a_candidate = !top_ && std::ranges::find(candidates, open) != candidates.end();
  return !open || is_for_a_candidate ? open : std::ranges::min(candidates);
}

std::vector<std::span<const Vertex>> Leaderboard::ranking() {
  return top_ ? top_->ranking() : distinct_holders();
}

// Following each pointer in a comparison would wait for memory. So the holders go into buckets by
// their first members, where they are few.
std::vector<std::span<const Vertex>> Leaderboard::distinct_holders() const {
  struct Entry {
    std::int64_t bar;
    std::uint64_t ticket;
    Vertex second_member;
    Vertex place;
  };
  const auto holder = [&](const Entry& entry) {
    return std::span<const Vertex>(places_[entry.place].members,
                                   places_[entry.place].unlocked_size);
  };
  std::vector<Vertex> ends(places_.size() + 1);
  for (const Place& place : places_) ends[place.first_member] += place.unlocked_size != 0;
  Buffer<Entry> entries(exclusive_sums(std::span(ends)));
  for (Vertex v = 0; v < places_.size(); ++v) {
    const Place& place = places_[v];
    const Vertex size = place.unlocked_size;
    if (size == 0) continue;
    entries[ends[place.first_member]++] = {place.bar, place.ticket, place.members[size > 1], v};
  }
  parallel_blocks(places_.size(), 1 << 12, [&](std::size_t begin, std::size_t end) {
    for (std::size_t first = begin; first < end; ++first) {
      std::sort(entries.begin() + (first == 0 ? 0 : ends[first - 1]), entries.begin() + ends[first],
                [&](const Entry& a, const Entry& b) {
                  if (a.second_member != b.second_member) return a.second_member < b.second_member;
                  if (a.bar != b.bar) return a.bar > b.bar;
                  return a.ticket != b.ticket &&
                         std::ranges::lexicographical_compare(holder(a), holder(b));
                });
    }
  });
  entries.erase(std::ranges::unique(entries, {}, &Entry::ticket).begin(), entries.end());
  std::ranges::stable_sort(entries, [&](const Entry& a, const Entry& b) {
    if (a.bar != b.bar || exact_scores_.empty()) return a.bar > b.bar;
    return exact_scores_[a.place] > exact_scores_[b.place];
  });
  std::vector<std::span<const Vertex>> cliques(entries.size());
  std::ranges::transform(entries, cliques.begin(), holder);
  return cliques;
}

}  // namespace parmce
