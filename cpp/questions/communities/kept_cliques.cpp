#include "questions/communities/kept_cliques.hpp"

#include "base/threads/parallel.hpp"
#include "questions/communities/classes.hpp"

namespace parmce {
namespace {

constexpr std::uint64_t kMostUntoldBytes = 1 << 18;

// Moves to the front a set of choices that is connected by having `overlap` bits in common, and
// returns its size. It stops growing when the `comparisons` run out.
std::size_t grow_cluster(std::span<Word> choices, int overlap, std::int64_t& comparisons) {
  if (overlap <= 0) return choices.size();
  std::size_t joined = 1;
  for (std::size_t tried = 0; tried < joined && joined < choices.size() && comparisons > 0;
       ++tried) {
    // The latest to join is the least like those that were tried.
    std::swap(choices[tried], choices[joined - 1]);
    const Word member = choices[tried];
    comparisons -= std::ssize(choices.subspan(joined));
    for (Word& other : choices.subspan(joined)) {
      const bool joins = portable_popcount(other & member) >= overlap;
      std::swap(other, choices[joined]);
      joined += joins;
    }
  }
  return joined;
}

}  // namespace

template <class T>
std::span<T> KeptCliques::Pile<T>::make_room(std::size_t count) {
  constexpr std::size_t kFirstChunk = 1 << 12;
  constexpr std::size_t kMostDoublings = 6;
  if (room_.size() < count) {
    const std::size_t usual = kFirstChunk << std::min(chunks_.size(), kMostDoublings);
    room_ = chunks_.emplace_back(std::max(count, usual));
  }
  return std::exchange(room_, room_.subspan(count)).first(count);
}

KeptCliques::KeptCliques(std::size_t k, Allowance allowance, CommunityProgress& progress)
    : k_(k), allowance_(std::move(allowance)), progress_(progress) {
  // So that the clusters can be numbered.
  allowance_.measured = std::min(allowance_.measured, kBytesPerCluster * (Classes::kMost / 2));
  progress_.stage = Stage::kKeeping;
  progress_.bytes = 0;
}

void KeptCliques::take(const CliqueFamily& family) {
  Thread& own = threads_.local();
  const std::size_t clusters = has_all() ? keep(family, own) : 1;
  measure(own, family.choices.size(), clusters, family.shared.size() + family.optional.size());
}

void KeptCliques::take_knot(std::span<const Vertex> stem, std::span<const Vertex> joiners) {
  Thread& own = threads_.local();
  if (has_all()) {
    const std::span<Vertex> vertices = own.vertices.make_room(stem.size() + joiners.size());
    std::ranges::copy(joiners, std::ranges::copy(stem, vertices.begin()).out);
    own.clusters.push_back(Cluster::of(vertices, stem.size()));
  }
  measure(own, 1, 1, stem.size() + joiners.size());
}

void KeptCliques::measure(Thread& own, std::size_t cliques, std::size_t clusters,
                          std::size_t vertices) {
  own.untold_bytes +=
      kBytesPerClique * cliques + kBytesPerCluster * clusters + sizeof(Vertex) * vertices;
  if (own.untold_bytes > std::min(kMostUntoldBytes, allowance_.kept / 16)) tell(own);
}

// Returns the number of clusters.
std::size_t KeptCliques::keep(const CliqueFamily& family, Thread& own) const {
  constexpr std::int64_t kComparisonsPerClique = 64;
  const auto& [shared, optional, given] = family;
  Vertex* const vertices = own.vertices.make_room(shared.size() + optional.size()).data();
  std::ranges::copy(optional, std::ranges::copy(shared, vertices).out);
  std::span<Word> choices = own.choices.make_room(given.size());
  std::ranges::copy(given, choices.begin());

  const auto overlap = static_cast<int>(k_ - 1 - std::min(k_ - 1, shared.size()));
  std::int64_t comparisons = kComparisonsPerClique * std::ssize(choices);
  const std::size_t before = own.clusters.size();
  while (!choices.empty()) {
    const std::uint32_t size = grow_cluster(choices, overlap, comparisons);
    const Word used = std::reduce(choices.begin(), choices.begin() + size, Word{0}, std::bit_or());
    own.clusters.push_back({vertices, choices.data(), used, Vertex(shared.size()), size});
    choices = choices.subspan(size);
  }
  return own.clusters.size() - before;
}

void KeptCliques::tell(Thread& own) {
  const std::uint64_t more = std::exchange(own.untold_bytes, 0);
  const std::uint64_t bytes = bytes_ += more;
  progress_.bytes = bytes;
  if (bytes > allowance_.kept) progress_.stage = Stage::kMeasuring;
  if (bytes > allowance_.measured) throw TooManyCliques();
  if (bytes > allowance_.unestimated && bytes - more <= allowance_.unestimated) {
    allowance_.estimate();
  }
}

void KeptCliques::finish() {
  std::vector<std::pair<Thread*, std::size_t>> starts;
  std::size_t count = 0;
  threads_.for_each([&](Thread& own) {
    tell(own);
    starts.emplace_back(&own, std::exchange(count, count + own.clusters.size()));
  });
  if (!has_all()) return;
  clusters_.resize(count);
  parallel_tasks(starts.size(), [&](std::size_t i) {
    const auto [own, start] = starts[i];
    std::ranges::copy(std::exchange(own->clusters, {}), clusters_.begin() + start);
  });
}

}  // namespace parmce
