// The two sides of a batch are the graph before it and the graph after it. A changed edge is one
// that only one side has: a deleted edge before the batch, or an inserted edge after it.
#pragma once

#include <array>
#include <cstdint>

namespace parmce {

// The graph as it was before the batch under way, or as it will be after.
enum class Side : std::uint8_t { kBefore, kAfter };

inline constexpr std::array kSides = {Side::kBefore, Side::kAfter};

constexpr Side other(Side side) { return side == Side::kBefore ? Side::kAfter : Side::kBefore; }

template <class T>
struct BySide {
  T before;
  T after;

  T& operator[](Side side) { return side == Side::kBefore ? before : after; }
  const T& operator[](Side side) const { return side == Side::kBefore ? before : after; }
};

// What the batch under way does to a pair of vertices.
enum class Link : std::uint8_t { kKept, kDeleted, kInserted, kAbsent };

// The link of the edges that only `side` has.
constexpr Link only_on(Side side) {
  return side == Side::kBefore ? Link::kDeleted : Link::kInserted;
}

constexpr bool is_edge(Link link, Side side) {
  return (link == Link::kKept) | (link == only_on(side));
}

}  // namespace parmce
