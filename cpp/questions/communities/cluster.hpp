#pragma once

#include "base/sink.hpp"

namespace parmce {

// Cliques of one family that are known to lie in one community.
struct Cluster {
  const Vertex* vertices;  // The family's shared ones, and then its optional ones.
  const Word* first_choice;
  Word used;  // The optional ones that any of these cliques has.
  Vertex shared_count;
  std::uint32_t size;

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
