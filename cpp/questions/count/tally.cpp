#include "questions/count/tally.hpp"

#include <algorithm>
#include <array>

#include "search/kernel/tables.hpp"

namespace parmce {

SizeTally SizeTally::of_subsets(std::span<const Word> subsets,
                                std::span<const Vertex> /*vertices*/) {
  std::array<std::uint8_t, kWordBits> by_size{};
  Word sizes = 0;
  for (const std::size_t subset : Members(subsets.data(), subsets.size())) {
    const int size = portable_popcount(subset);
    ++by_size[size];
    sizes |= bit_of(size);
  }
  if (sizes == 0) return {};
  const std::size_t smallest = std::countr_zero(sizes);
  return {smallest, {by_size.begin() + smallest, by_size.begin() + std::bit_width(sizes)}};
}

double SizeTally::approximate() const {
  double total = 0;
  for (const BigCount& count : counts) total += count.approximate();
  return total;
}

std::size_t SizeTally::heap_bytes() const {
  std::size_t bytes = counts.size() * sizeof(BigCount);
  for (const BigCount& count : counts) bytes += count.heap_bytes();
  return bytes;
}

void SizeTally::keep_up_to(std::size_t most) {
  counts.resize(std::min(counts.size(), most + 1 - std::min(smallest, most + 1)));
}

void SizeTally::allow(std::size_t vertex_count, std::size_t most) {
  if (counts.size() == 1) {  // The binomials follow one from another.
    for (std::size_t taken = 0; taken < vertex_count && smallest + taken < most; ++taken) {
      counts.push_back(counts.back() * (vertex_count - taken) / (taken + 1));
    }
    return;
  }
  for (std::size_t allowed = 0; allowed < vertex_count && !empty(); ++allowed) {
    if (smallest + counts.size() <= most) counts.emplace_back();
    for (std::size_t i = counts.size() - 1; i != 0; --i) counts[i] += counts[i - 1];
  }
}

void SizeTally::add(const SizeTally& other) {
  if (other.empty()) return;
  if (empty()) smallest = other.smallest;
  if (other.smallest < smallest) {
    counts.insert(counts.begin(), smallest - other.smallest, 0);
    smallest = other.smallest;
  }
  const std::size_t shift = other.smallest - smallest;
  counts.resize(std::max(counts.size(), shift + other.counts.size()));
  for (std::size_t i = 0; i < other.counts.size(); ++i) counts[shift + i] += other.counts[i];
}

void SizeTally::multiply(const SizeTally& other) {
  if (empty() || other.empty()) return counts.clear();
  smallest += other.smallest;
  if (other.counts.size() == 1) {
    for (BigCount& count : counts) count = count * other.counts[0];
    return;
  }
  std::vector<BigCount> product(counts.size() + other.counts.size() - 1);
  for (std::size_t i = 0; i < counts.size(); ++i) {
    for (std::size_t j = 0; j < other.counts.size(); ++j) {
      product[i + j].add_product(counts[i], other.counts[j]);
    }
  }
  counts = std::move(product);
}

VertexTally VertexTally::of_subsets(std::span<const Word> subsets,
                                    std::span<const Vertex> vertices) {
  VertexTally tally;
  std::array<Vertex, kWordBits> cliques{};
  std::array<Vertex, kWordBits> largest{};
  for (const std::size_t subset : Members(subsets.data(), subsets.size())) {
    const Vertex size = portable_popcount(subset);
    tally.total += 1;
    tally.largest = std::max(tally.largest, size);
    for (const std::size_t i : Members(subset)) {
      ++cliques[i];
      largest[i] = std::max(largest[i], size);
    }
  }
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    if (cliques[i] != 0)
      tally.entries.push_back({vertices[i], tally.largest - largest[i], cliques[i]});
  }
  return tally;
}

void VertexTally::allow(std::span<const Vertex> vertices) {
  if (vertices.empty()) return;
  const BigCount half = BigCount::power_of_two(vertices.size() - 1);
  VertexTally subsets{half * 2, static_cast<Vertex>(vertices.size()), {}};
  subsets.entries.reserve(vertices.size());
  for (const Vertex v : vertices) subsets.entries.push_back({v, 0, half});
  multiply(subsets);
}

void VertexTally::add(const VertexTally& other) {
  if (other.empty()) return;
  const Vertex new_largest = std::max(largest, other.largest);
  for (Entry& entry : entries) entry.shortfall += new_largest - largest;
  std::ranges::sort(entries, {}, &Entry::vertex);
  const std::size_t known = entries.size();
  entries.reserve(known + other.entries.size());
  for (const Entry& entry : other.entries) {
    const Vertex shortfall = entry.shortfall + new_largest - other.largest;
    const auto end = entries.begin() + known;
    const auto same =
        std::ranges::lower_bound(entries.begin(), end, entry.vertex, {}, &Entry::vertex);
    if (same == end || same->vertex != entry.vertex) {
      entries.push_back({entry.vertex, shortfall, entry.cliques});
    } else {
      same->shortfall = std::min(same->shortfall, shortfall);
      same->cliques += entry.cliques;
    }
  }
  total += other.total;
  largest = new_largest;
}

void VertexTally::multiply(const VertexTally& other) {
  if (empty() || other.empty()) {
    *this = {};
    return;
  }
  for (Entry& entry : entries) entry.cliques = entry.cliques * other.total;
  for (const Entry& entry : other.entries) {
    entries.push_back({entry.vertex, entry.shortfall, entry.cliques * total});
  }
  total = total * other.total;
  largest += other.largest;
}

VertexSizeTally VertexSizeTally::of_subsets(std::span<const Word> subsets,
                                            std::span<const Vertex> vertices) {
  VertexSizeTally tally{SizeTally::of_subsets(subsets, vertices), {}};
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    auto with_vertex = kSubsetsWith[i].words;
    for (std::size_t w = 0; w < kTableWords; ++w) with_vertex[w] &= subsets[w];
    SizeTally sizes = SizeTally::of_subsets(with_vertex, vertices);
    if (!sizes.empty()) tally.entries.push_back({vertices[i], std::move(sizes)});
  }
  return tally;
}

void VertexSizeTally::take(Vertex vertex) {
  entries.push_back({vertex, all});
  all.take(vertex);
  for (Entry& entry : entries) entry.sizes.take(vertex);
}

void VertexSizeTally::allow(std::span<const Vertex> vertices, std::size_t most) {
  if (vertices.empty()) return;
  for (Entry& entry : entries) entry.sizes.allow(vertices, most);
  all.allow(vertices.size() - 1, most);
  for (const Vertex v : vertices) entries.push_back({v, {all.smallest + 1, all.counts}});
  all.allow(1, most);
}

void VertexSizeTally::keep_up_to(std::size_t most) {
  all.keep_up_to(most);
  for (Entry& entry : entries) entry.sizes.keep_up_to(most);
}

void VertexSizeTally::add(const VertexSizeTally& other) {
  std::ranges::sort(entries, {}, &Entry::vertex);
  const std::size_t known = entries.size();
  for (const Entry& entry : other.entries) {
    const auto end = entries.begin() + known;
    const auto same =
        std::ranges::lower_bound(entries.begin(), end, entry.vertex, {}, &Entry::vertex);
    same == end || same->vertex != entry.vertex ? entries.push_back(entry)
                                                : same->sizes.add(entry.sizes);
  }
  all.add(other.all);
}

void VertexSizeTally::multiply(const VertexSizeTally& other) {
  for (Entry& entry : entries) entry.sizes.multiply(other.all);
  for (const Entry& entry : other.entries) entries.emplace_back(entry).sizes.multiply(all);
  all.multiply(other.all);
}

VertexTally VertexSizeTally::within(SizeBounds bounds) const {
  const auto total_and_largest = [&](const SizeTally& sizes) {
    std::pair<BigCount, Vertex> found;
    for (std::size_t i = 0, size = sizes.smallest; i < sizes.counts.size(); ++i, ++size) {
      if (size < bounds.min || size > bounds.max || sizes.counts[i].is_zero()) continue;
      found.first += sizes.counts[i];
      found.second = size;
    }
    return found;
  };
  VertexTally tally;
  std::tie(tally.total, tally.largest) = total_and_largest(all);
  for (const Entry& entry : entries) {
    auto [cliques, largest] = total_and_largest(entry.sizes);
    if (largest != 0)
      tally.entries.push_back({entry.vertex, tally.largest - largest, std::move(cliques)});
  }
  return tally;
}

}  // namespace parmce
