#include "questions/communities/index/clique_index.hpp"

#include "base/memory/huge_pages.hpp"
#include "base/threads/parallel.hpp"

namespace parmce {
namespace {

// A clique's hash is the sum of its members' hashes, so their order does not matter, and it is
// cheap to update from one clique of a group to the next.
Word hash_of(Vertex v) {
  Word hash = (v + Word{1}) * 0x9e3779b97f4a7c15;
  hash = (hash ^ hash >> 32) * 0xbf58476d1ce4e5b9;
  return (hash ^ hash >> 29) * 0x94d049bb133111eb;
}

Word hash_of(std::span<const Vertex> members) {
  Word hash = 0;
  for (const Vertex v : members) hash += hash_of(v);
  return hash;
}

bool holds(const CliqueGroup& group, std::size_t size, const VertexSet& members) {
  Word choice = 0;
  for (const std::size_t i : Members(group.used)) {
    choice |= Word{members.has(group.optional()[i])} << i;
  }
  return group.shared().size() + portable_popcount(choice) == size &&
         std::ranges::all_of(group.shared(), [&](Vertex v) { return members.has(v); }) &&
         std::ranges::find(group.choices(), choice) != group.choices().end();
}

}  // namespace

CliqueIndex::CliqueIndex(std::span<const CliqueGroup> groups, const StopFlag& stop)
    : groups_(groups), id_mask_(low_bits(std::bit_width(groups.size()))) {
  constexpr std::size_t kSlotsPerTask = 1 << 19;
  constexpr std::size_t kGroupsPerInsertion = 64;
  std::uint64_t cliques = 0;
  for (const CliqueGroup& group : groups) cliques += group.size;
  resize_on_huge_pages(slots_, cliques + cliques / 2 + 1);
  parallel_blocks(slots_.size(), kSlotsPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    std::fill(slots_.begin() + begin, slots_.begin() + end, 0);
  });
  parallel_blocks(groups.size(), kGroupsPerInsertion, [&](std::size_t begin, std::size_t end) {
    stop.check();
    std::vector<Word> hashes;
    for (std::size_t i = begin; i < end; ++i) insert(i, hashes);
  });
}

std::size_t CliqueIndex::place_of(Word hash) const {
  return static_cast<unsigned __int128>(hash) * slots_.size() >> kWordBits;
}

// Hashes all of a group's cliques before it inserts any, so that their slots can be prefetched.
void CliqueIndex::insert(UnionFind::Id id, std::vector<Word>& hashes) {
  const CliqueGroup& group = groups_[id];
  if (group.is_knot()) return;
  std::array<Word, kWordBits> of_optional;
  for (const std::size_t i : Members(group.used)) of_optional[i] = hash_of(group.optional()[i]);
  hashes.clear();
  Word hash = hash_of(group.shared());
  Word previous = 0;
  for (const Word choice : group.choices()) {
    for (const std::size_t i : Members(choice ^ std::exchange(previous, choice))) {
      hash += (choice >> i & 1) != 0 ? of_optional[i] : -of_optional[i];
    }
    __builtin_prefetch(&slots_[place_of(hash)], 1);
    hashes.push_back(hash);
  }
  for (const Word each : hashes) {
    const std::uint32_t entry = (each & ~id_mask_) | (id + 1);
    for (std::size_t place = place_of(each);; place = place + 1 == slots_.size() ? 0 : place + 1) {
      std::uint32_t* const slot = &slots_[place];
      if (__atomic_load_n(slot, __ATOMIC_RELAXED) != 0) continue;
      if (__sync_bool_compare_and_swap(slot, 0, entry)) break;
    }
  }
}

std::optional<UnionFind::Id> CliqueIndex::group_of(std::span<const Vertex> clique,
                                                   const VertexSet& marks) const {
  const Word hash = hash_of(clique);
  for (std::size_t place = place_of(hash); slots_[place] != 0;
       place = place + 1 == slots_.size() ? 0 : place + 1) {
    const UnionFind::Id id = (slots_[place] & id_mask_) - 1;
    const bool may_be = ((slots_[place] ^ hash) & ~id_mask_) == 0;
    if (may_be && holds(groups_[id], clique.size(), marks)) return id;
  }
  return std::nullopt;
}

}  // namespace parmce
