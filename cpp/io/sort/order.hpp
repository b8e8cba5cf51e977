// Cliques are ordered member by member. An Order says which of two vertices has the earlier label.
// kNoVertex ends a clique, and comes before all.
//
// Neighbours in that order share most of their first members, so no step of the sort looks at those
// again: every source of cliques says how many it kept.
#pragma once

#include <span>

#include "graph/labels/label_keys.hpp"

namespace parmce {

inline Vertex place_of(Vertex v) { return v + 1; }  // kNoVertex wraps round.

// For a static graph, whose vertices are numbered in label order.
struct ByNumber {
  static constexpr bool kIsNumeric = true;
  static bool less(Vertex a, Vertex b) { return place_of(a) < place_of(b); }
};

// For a stream, whose vertices are numbered as they arrive.
struct ByLabel {
  static constexpr bool kIsNumeric = false;
  bool less(Vertex a, Vertex b) const {
    return b != kNoVertex && (a == kNoVertex || labels->less(a, b));
  }

  const LabelKeys* labels;
};

// The clique at which a sorted source stands. A source is one of these with a `bool advance()`.
struct Cursor {
  Vertex* members = nullptr;  // In label order, and followed by kNoVertex.
  Vertex size = 0;
  Vertex common = 0;  // How many first members it shares with the source's previous clique.

  std::span<const Vertex> clique() const { return {members, size}; }
};

// How many first members two cliques share, given that they share `known`.
inline Vertex common_members(const Vertex* a, const Vertex* b, Vertex known) {
  while (a[known] == b[known] && a[known] != kNoVertex) ++known;
  return known;
}

}  // namespace parmce
