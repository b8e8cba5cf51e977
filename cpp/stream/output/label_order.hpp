#pragma once

#include <array>

#include "base/sink.hpp"
#include "graph/labels/arrival_numbering.hpp"

namespace parmce {

// Gives the cliques of a family with their members in label order. That differs from number order,
// since a stream numbers its vertices as they arrive. Not thread-safe: make one for each thread.
class LabelOrder {
 public:
  explicit LabelOrder(const ArrivalNumbering& labels) : labels_(&labels) {}

  // Puts the family's vertices in label order once, so that no clique needs sorting.
  void load(const CliqueFamily& family) {
    Word used = 0;
    for (const Word choice : family.choices) used |= choice;
    vertices_.clear();
    for (const Vertex v : family.shared) vertices_.emplace_back(v, kShared);
    for (const std::size_t i : Members(used)) vertices_.emplace_back(family.optional[i], i);
    std::ranges::sort(vertices_,
                      [&](auto& a, auto& b) { return labels_->in_label_order(a.first, b.first); });
    shared_.assign(words_for(vertices_.size()), 0);
    for (std::size_t place = 0; place < vertices_.size(); ++place) {
      place_of_[vertices_[place].second] = place;
      if (vertices_[place].second == kShared) set_bit(shared_.data(), place);
    }
  }

  template <class List>
  void append_members(Word choice, List& members) {
    places_ = shared_;
    for (const std::size_t i : Members(choice)) set_bit(places_.data(), place_of_[i]);
    for (const std::size_t place : Members(places_)) members.push_back(vertices_[place].first);
  }

 private:
  static constexpr std::size_t kShared = kWordBits;

  const ArrivalNumbering* labels_;
  // In label order, each vertex with its bit in a choice, or with kShared.
  std::vector<std::pair<Vertex, std::size_t>> vertices_;
  std::array<std::size_t, kWordBits + 1> place_of_{};  // Each bit's position in `vertices_`.
  // Bit sets of positions: those of the shared vertices, and those of the current clique.
  std::vector<Word> shared_;
  std::vector<Word> places_;
};

}  // namespace parmce
