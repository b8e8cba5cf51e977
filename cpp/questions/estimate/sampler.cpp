#include "questions/estimate/sampler.hpp"

#include "base/threads/parallel.hpp"

namespace parmce {
namespace {

// The memory for the roots' matrices. A root beyond it is built again by each sweep that draws it.
constexpr std::int64_t kKeptRootBytes = std::int64_t{256} << 20;
constexpr std::size_t kRootsPerTask = 64;
// When steps are estimated, a root with a larger matrix is left out. Only the triangle ranking
// makes one, at a hub.
constexpr std::size_t kMostRootWords = 1 << 26;

// Four size classes for each doubling of the candidates.
std::size_t size_class_of(std::size_t candidates) {
  const int shift = std::max(static_cast<int>(std::bit_width(candidates)) - 3, 0);
  return 4 * shift + (candidates >> shift);
}

}  // namespace

void SampleTotals::add(const SampleTotals& other) {
  by_size.resize(std::max(by_size.size(), other.by_size.size()));
  for (std::size_t size = 0; size < other.by_size.size(); ++size)
    by_size[size] += other.by_size[size];
  cliques += other.cliques;
  steps += other.steps;
}

Sampler::Thread::Thread(const Sampler& sampler)
    : builder(sampler.graph_, sampler.search_.tuning()) {
  KernelSettings settings = sampler.search_.kernel_settings(Report::kSizes);
  settings.set_aside_near_cliques = sampler.work_ == Work::kCountingByComponents;
  settings.tuning = {};  // The default, so that a small node is searched whole.
  kernel = chosen_kernel().make(settings);
}

Sampler::Sampler(const Search& search, const std::vector<Piece>& pieces, Work work)
    : search_(search),
      graph_(work != Work::kNone && search.graph().in_triangles ? *search.graph().in_triangles
                                                                : search.graph()),
      work_(work),
      leaf_candidates_(work == Work::kNone ? search.tuning().unsampled_candidates
                                           : Tuning().unsplit_candidates) {
  for (const Piece& piece : pieces) {
    const std::size_t size_class = size_class_of(candidates_of(piece));
    size_classes_.resize(std::max(size_classes_.size(), size_class + 1));
    size_classes_[size_class].push_back(piece);
  }
  for (std::size_t c = size_class_of(leaf_candidates_ + 1); c < size_classes_.size(); ++c) {
    std::ranges::sort(size_classes_[c], std::greater(), [&](const Piece& piece) {
      return std::pair(candidates_of(piece), piece.root);
    });
  }
}

std::size_t Sampler::candidates_of(const Piece& piece) const {
  if (piece.node == nullptr) return graph_.higher.degree(piece.root);
  std::size_t count = 0;
  for (const Word word : piece.node->candidates) count += portable_popcount(word);
  return count;
}

std::optional<NodeEstimate> Sampler::build_and_examine(const Piece& piece, Thread& own, Node& node,
                                                       double& steps) const {
  if (piece.node != nullptr) {
    node = *piece.node;
    return own.kernel->examine(node, &own.branches);
  }
  const std::size_t candidates = candidates_of(piece);
  if (candidates + 1 < search_.query().min_size) return std::nullopt;
  const auto outcome = own.builder.build(piece.root, *own.matrix);
  steps += own.builder.steps();
  if (outcome == RootBuilder::Outcome::kNoCliques) return std::nullopt;
  if (outcome == RootBuilder::Outcome::kTooLarge) {
    const std::size_t words = words_for(candidates) * graph_.neighbors_at(piece.root).size();
    if (work_ != Work::kNone && words > kMostRootWords) return std::nullopt;
    own.builder.build_lists(piece.root).fill_matrix(*own.matrix);
  }
  node.matrix = own.matrix;
  node.clique.assign(1, graph_.name_at(piece.root));
  node.cover_matrix();
  return own.kernel->examine(node, &own.branches);
}

void Sampler::count_exactly(const Node& node, Amount weight, Thread& own,
                            SampleTotals& totals) const {
  constexpr std::int64_t kAmple = std::int64_t{1} << 60;
  Kernel& kernel = *own.kernel;
  std::int64_t steps = kAmple;
  Unfinished nothing;
  kernel.found = 0;
  kernel.search(node, steps, nothing);
  const auto found = static_cast<std::int64_t>(kernel.found);
  totals.cliques += weight * found;
  totals.steps += weight * (kAmple - steps + (work_ == Work::kListing ? found : 0));
  for (std::size_t size = node.clique.size(); kernel.found != 0; ++size) {
    if (totals.by_size.size() <= size) totals.by_size.resize(size + 1);
    totals.by_size[size] += weight * kernel.found_by_size[size];
    kernel.found -= std::exchange(kernel.found_by_size[size], 0);
  }
}

RootSample Sampler::sample_roots(std::size_t per_class, std::mt19937_64& random,
                                 const StopFlag& stop) {
  struct Chosen {
    const Piece* piece;
    double weight;
  };
  // The largest first, since their matrices are the most worth keeping.
  std::vector<Chosen> chosen;
  for (auto pieces = size_classes_.rbegin(); pieces != size_classes_.rend(); ++pieces) {
    if (pieces->empty()) continue;
    // Cut the size class into ranges, and choose one piece from each. In a dense subgraph, the few
    // roots with the most candidates have all the cliques. So ranges of large pieces start at one
    // piece each, and grow to the usual length.
    const std::size_t share = (pieces->size() - 1) / per_class + 1;
    const bool are_large = has_large(*pieces);
    for (std::size_t begin = 0, length = 0; begin < pieces->size(); begin += length) {
      length = are_large ? std::clamp<std::size_t>(begin / 2, 1, share) : share;
      length = std::min(length, pieces->size() - begin);
      chosen.push_back({&(*pieces)[begin + random() % length], static_cast<double>(length)});
    }
  }

  using Found = std::vector<std::pair<RootSample::Root, WeightedSample>>;
  const std::size_t block = std::max(kRootsPerTask, chosen.size() >> 14);
  std::vector<Found> found(chosen.size() / block + 1);
  // These are whole numbers, so the order of adding them does not matter.
  PerThread<SampleTotals> counted;
  std::atomic<std::int64_t> room = kKeptRootBytes;
  parallel_blocks(chosen.size(), block, [&](std::size_t begin, std::size_t end) {
    Thread& own = threads_.local(*this);
    SampleTotals& totals = counted.local();
    Node node;
    for (const auto [piece, weight] : std::span(chosen).subspan(begin, end - begin)) {
      stop.check();
      double steps = 1;
      const std::optional<NodeEstimate> estimate = build_and_examine(*piece, own, node, steps);
      totals.steps += weight * steps;
      if (!estimate) continue;
      if (estimate->candidates <= leaf_candidates_) {
        count_exactly(node, weight, own, totals);
        continue;
      }
      RootSample::Root root{*piece, nullptr};
      if (room > 0) {
        own.kernel->compact(node);
        room -= sizeof(Word) * (node.matrix->bits.size() + node.matrix->rows + node.clique.size());
        root.node = std::make_shared<Node>(node);
      }
      found[begin / block].emplace_back(
          root, WeightedSample{std::log(weight), *estimate, WeightedSample::kRoot, 0});
    }
  });

  RootSample root_sample;
  counted.for_each([&](const SampleTotals& totals) { root_sample.counted.add(totals); });
  std::vector<std::vector<WeightedSample>> samples;
  for (Found& some : found) {
    for (auto& [root, sample] : some) {
      sample.branch = root_sample.roots.size();
      root_sample.roots.push_back(std::move(root));
      samples.resize(std::max(samples.size(), sample.estimate.candidates + 1));
      samples[sample.estimate.candidates].push_back(sample);
    }
  }
  for (std::vector<WeightedSample>& stratum : samples)
    root_sample.strata.emplace_back(std::move(stratum));
  return root_sample;
}

}  // namespace parmce
