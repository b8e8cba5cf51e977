#pragma once

#include <array>

#include "graph/labels/label_index.hpp"

namespace parmce {

// Numbers the labels of a stream as they arrive, and so not in label order.
class ArrivalNumbering {
 public:
  Vertex number(std::string_view label) {
    index_.make_room(1);
    return number(label, LabelIndex::hash(label));
  }

  // Calls take(i, number) for label_of(i), in order. The cache misses of the look-ups overlap.
  template <class LabelOf, class Take>
  void number_all(std::size_t count, const LabelOf& label_of, const Take& take) {
    std::array<std::uint32_t, 128> hashes;
    for (std::size_t first = 0; first < count; first += hashes.size()) {
      const std::size_t some = std::min(hashes.size(), count - first);
      index_.make_room(some);
      for (std::size_t i = 0; i < some; ++i) {
        index_.prefetch_slot(hashes[i] = LabelIndex::hash(label_of(first + i)));
      }
      for (std::size_t i = 0; i < some; ++i) {
        index_.prefetch_entry(hashes[i], label_of(first + i).size());
      }
      for (std::size_t i = 0; i < some; ++i)
        take(first + i, number(label_of(first + i), hashes[i]));
    }
  }

  Vertex size() const { return entries_.size(); }
  std::size_t text_bytes() const { return text_bytes_; }
  std::string_view operator[](Vertex v) const { return index_.text(entries_[v]); }

 private:
  Vertex number(std::string_view label, std::uint32_t hash) {
    const auto entry = index_.find_or_add(label, hash, [&] { return size(); });
    if (index_.number(entry) == size()) {
      entries_.push_back(entry);
      text_bytes_ += label.size();
    }
    return index_.number(entry);
  }

  LabelIndex index_;
  std::vector<LabelIndex::Entry> entries_;
  std::size_t text_bytes_ = 0;
};

}  // namespace parmce
