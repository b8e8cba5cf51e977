#pragma once

#include "base/sink.hpp"

namespace parmce {

// Cliques that are known to lie in one community. They are some of one family, or else a knot: all
// that have a stem of k - 1 or more vertices. A knot lists none of them. Its shared vertices are
// the stem and whatever could join that, and it counts as one clique.
struct CliqueGroup {
  const Vertex* vertices;  // The family's shared ones, and then its optional ones.
  const Word* first_choice;
  Word used;  // The optional ones that any of these cliques has.
  Vertex shared_count;
  std::uint32_t size;
  Vertex stem_size = 0;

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

  // The members of one of its cliques or, with `used`, of all.
  template <class Visit>
  void for_each_member(Word choice, const Visit& visit) const {
    for (const Vertex v : shared()) visit(v);
    for (const std::size_t i : Members(choice)) visit(vertices[shared_count + i]);
  }
};

}  // namespace parmce
