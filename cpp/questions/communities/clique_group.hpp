#pragma once

#include "base/sink.hpp"

namespace parmce {

// Maximal cliques that are known to lie in one community. Usually they come from one CliqueFamily,
// and are stored in the same way: shared vertices, optional vertices and a word of choices each.
//
// A knot is a group that does not list its cliques. It stands for all the maximal cliques that
// contain its stem, a clique of k - 1 or more vertices. For k = 4 and the stem {a, b, c}, any two
// of them share three vertices, so they lie in one community however many they are. A knot is
// stored like a single clique, whose shared vertices are the stem and then its common neighbours.
struct CliqueGroup {
  const Vertex* vertices;  // The shared vertices, and then the optional ones.
  const Word* first_choice;
  Word used;  // The union of the choices.
  Vertex shared_count;
  std::uint32_t size;
  Vertex stem_size = 0;

  // A group of one clique or, with a stem, a knot.
  static CliqueGroup of(std::span<const Vertex> vertices, Vertex stem_size = 0) {
    return {vertices.data(), CliqueFamily::of({}).choices.data(), 0, Vertex(vertices.size()), 1,
            stem_size};
  }

  bool is_knot() const { return stem_size != 0; }
  std::span<const Vertex> stem() const { return {vertices, stem_size}; }
  std::span<const Vertex> shared() const { return {vertices, shared_count}; }
  std::span<const Vertex> optional() const {
    return {vertices + shared_count, static_cast<std::size_t>(std::bit_width(used))};
  }
  std::span<const Word> choices() const { return {first_choice, size}; }

  // Visits the members of one clique or, if `choice` is `used`, all the vertices of the group.
  template <class Visit>
  void for_each_member(Word choice, const Visit& visit) const {
    for (const Vertex v : shared()) visit(v);
    for (const std::size_t i : Members(choice)) visit(vertices[shared_count + i]);
  }
};

}  // namespace parmce
