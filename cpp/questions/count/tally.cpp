#include "questions/count/tally.hpp"

#include <algorithm>
#include <array>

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

SizeTally SizeTally::of_sizes(std::span<const BigCount> by_size) {
  const auto first = std::ranges::find_if_not(by_size, &BigCount::is_zero);
  SizeTally tally{static_cast<std::size_t>(first - by_size.begin()), {first, by_size.end()}};
  while (!tally.empty() && tally.counts.back().is_zero()) tally.counts.pop_back();
  return tally;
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

SizeTally SizeTally::of_leaf(std::size_t holds, std::size_t pivots, std::size_t most) {
  SizeTally tally{holds, {}};
  if (holds > most) return tally;
  tally.counts.reserve(std::min(pivots, most - holds) + 1);
  tally.counts.emplace_back(1);
  tally.allow(pivots, most);
  return tally;
}

void SizeTally::make_room(std::size_t first_size, std::size_t size_count) {
  if (empty()) smallest = first_size;
  if (first_size < smallest) {
    counts.insert(counts.begin(), smallest - first_size, 0);
    smallest = first_size;
  }
  counts.resize(std::max(counts.size(), first_size - smallest + size_count));
}

void SizeTally::add(const SizeTally& other) {
  if (other.empty()) return;
  make_room(other.smallest, other.counts.size());
  const std::size_t shift = other.smallest - smallest;
  for (std::size_t i = 0; i < other.counts.size(); ++i) counts[shift + i] += other.counts[i];
}

void SizeTally::multiply(const SizeTally& other) {
  if (other.counts.size() == 1) {
    smallest += other.smallest;
    for (BigCount& count : counts) count = count * other.counts[0];
    return;
  }
  SizeTally product;
  product.add_product(*this, other, kAnySize);
  *this = std::move(product);
}

void SizeTally::add_product(const SizeTally& a, const SizeTally& b, std::size_t most) {
  const std::size_t first = a.smallest + b.smallest;
  if (a.empty() || b.empty() || first > most) return;
  const std::size_t length = std::min(a.counts.size() + b.counts.size() - 1, most - first + 1);
  make_room(first, length);
  BigCount* const sums = &counts[first - smallest];
  const bool a_is_shorter = a.counts.size() < b.counts.size();
  const std::span<const BigCount> shorter = a_is_shorter ? a.counts : b.counts;
  const std::span<const BigCount> longer = a_is_shorter ? b.counts : a.counts;
  for (std::size_t i = 0; i < std::min(shorter.size(), length); ++i) {
    if (shorter[i].is_zero()) continue;
    const std::size_t end = std::min(longer.size(), length - i);
    for (std::size_t j = 0; j < end; ++j) sums[i + j].add_product(shorter[i], longer[j]);
  }
}

BigCount SizeTally::total_within(SizeBounds bounds) const {
  BigCount total;
  for_each_within(bounds, [&](std::size_t /*size*/, const BigCount& cliques) { total += cliques; });
  return total;
}

BigCount SizeTally::product_within(const SizeTally& other, SizeBounds bounds) const {
  const std::size_t other_end = other.smallest + other.counts.size();
  BigCount total;
  BigCount fitting;  // The cliques of `other` that bring one of this size within the bounds.
  std::size_t lacked = other_end;
  for_each_within({0, bounds.max}, [&](std::size_t size, const BigCount& cliques) {
    const std::size_t lacking = bounds.min - std::min(bounds.min, size);
    if (size + other_end > bounds.max + 1) {
      fitting = other.total_within({lacking, bounds.max - size});
    } else if (lacking < lacked) {  // Without a maximum in reach, they only become more.
      fitting += other.total_within({lacking, lacked - 1});
      lacked = lacking;
    }
    total.add_product(cliques, fitting);
  });
  return total;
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

}  // namespace parmce
