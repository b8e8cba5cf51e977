#include "questions/communities/keep/kept_cliques.hpp"

#include "base/threads/parallel.hpp"
#include "questions/communities/union_find.hpp"

namespace parmce {
namespace {

constexpr std::uint64_t kMostUnpublishedBytes = 1 << 18;

// Grows a connected group from the first choice, where two choices are adjacent if they have
// `min_common` bits in common. Moves the group to the front, and returns its size. It stops early
// when `comparisons` run out, which only leaves more joins for later.
std::size_t grow_group(std::span<Word> choices, int min_common, std::int64_t& comparisons) {
  if (min_common <= 0) return choices.size();
  std::size_t joined = 1;
  for (std::size_t tried = 0; tried < joined && joined < choices.size() && comparisons > 0;
       ++tried) {
    // Try the newest member next: it is the least like those already tried.
    std::swap(choices[tried], choices[joined - 1]);
    const Word member = choices[tried];
    comparisons -= std::ssize(choices.subspan(joined));
    for (Word& other : choices.subspan(joined)) {
      const bool joins = portable_popcount(other & member) >= min_common;
      std::swap(other, choices[joined]);
      joined += joins;
    }
  }
  return joined;
}

}  // namespace

template <class T>
std::span<T> KeptCliques::BumpAllocator<T>::allocate(std::size_t count) {
  constexpr std::size_t kFirstChunk = 1 << 12;
  constexpr std::size_t kMostDoublings = 6;
  if (free_.size() < count) {
    const std::size_t usual = kFirstChunk << std::min(chunks_.size(), kMostDoublings);
    free_ = chunks_.emplace_back(std::max(count, usual));
  }
  return std::exchange(free_, free_.subspan(count)).first(count);
}

KeptCliques::KeptCliques(std::size_t k, MemoryLimits limits, CommunityProgress& progress)
    : k_(k), limits_(std::move(limits)), progress_(progress) {
  // Every group needs an id in the union-find.
  limits_.fail_above = std::min(limits_.fail_above, kBytesPerGroup * (UnionFind::kMaxSize / 2));
  progress_.stage = Stage::kKeeping;
  progress_.bytes = 0;
}

void KeptCliques::take(const CliqueFamily& family) {
  Thread& own = threads_.local();
  const std::size_t groups = has_all() ? keep(family, own) : 1;
  measure(own, family.choices.size(), groups, family.shared.size() + family.optional.size());
}

void KeptCliques::take_knot(std::span<const Vertex> stem, std::span<const Vertex> candidates) {
  Thread& own = threads_.local();
  if (has_all()) {
    const std::span<Vertex> vertices = own.vertices.allocate(stem.size() + candidates.size());
    std::ranges::copy(candidates, std::ranges::copy(stem, vertices.begin()).out);
    own.groups.push_back(CliqueGroup::of(vertices, stem.size()));
  }
  measure(own, 1, 1, stem.size() + candidates.size());
}

void KeptCliques::measure(Thread& own, std::size_t cliques, std::size_t groups,
                          std::size_t vertices) {
  own.unpublished_bytes +=
      kBytesPerClique * cliques + kBytesPerGroup * groups + sizeof(Vertex) * vertices;
  if (own.unpublished_bytes > std::min(kMostUnpublishedBytes, limits_.keep_up_to / 16))
    publish(own);
}

// Stores a family, and returns the number of groups that it was split into.
std::size_t KeptCliques::keep(const CliqueFamily& family, Thread& own) const {
  constexpr std::int64_t kComparisonsPerClique = 64;
  const auto& [shared, optional, given] = family;
  Vertex* const vertices = own.vertices.allocate(shared.size() + optional.size()).data();
  std::ranges::copy(optional, std::ranges::copy(shared, vertices).out);
  std::span<Word> choices = own.choices.allocate(given.size());
  std::ranges::copy(given, choices.begin());

  const auto min_common = static_cast<int>(k_ - 1 - std::min(k_ - 1, shared.size()));
  std::int64_t comparisons = kComparisonsPerClique * std::ssize(choices);
  const std::size_t before = own.groups.size();
  while (!choices.empty()) {
    const std::uint32_t size = grow_group(choices, min_common, comparisons);
    const Word used = std::reduce(choices.begin(), choices.begin() + size, Word{0}, std::bit_or());
    own.groups.push_back({vertices, choices.data(), used, Vertex(shared.size()), size});
    choices = choices.subspan(size);
  }
  return own.groups.size() - before;
}

void KeptCliques::publish(Thread& own) {
  const std::uint64_t more = std::exchange(own.unpublished_bytes, 0);
  const std::uint64_t bytes = bytes_ += more;
  progress_.bytes = bytes;
  if (bytes > limits_.keep_up_to) progress_.stage = Stage::kMeasuring;
  if (bytes > limits_.fail_above) throw TooManyCliques();
  if (bytes > limits_.estimate_above && bytes - more <= limits_.estimate_above) {
    limits_.estimate();
  }
}

void KeptCliques::finish() {
  std::vector<std::pair<Thread*, std::size_t>> starts;
  std::size_t count = 0;
  threads_.for_each([&](Thread& own) {
    publish(own);
    starts.emplace_back(&own, std::exchange(count, count + own.groups.size()));
  });
  if (!has_all()) return;
  groups_.resize(count);
  parallel_tasks(starts.size(), [&](std::size_t i) {
    const auto [own, start] = starts[i];
    std::ranges::copy(std::exchange(own->groups, {}), groups_.begin() + start);
  });
}

}  // namespace parmce
