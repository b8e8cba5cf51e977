#pragma once

#include "graph/labels/label_index.hpp"
#include "graph/labels/labels.hpp"

namespace parmce {

// Numbers the labels of a stream as they arrive, and so not in label order.
class ArrivalNumbering {
 public:
  Vertex number(std::string_view label) {
    index_.make_room(1);
    const auto entry = index_.find_or_add(label, LabelIndex::hash(label), [&] { return size(); });
    if (index_.number(entry) == size()) {
      keys_.push_back(order_key(label));
      entries_.push_back(entry);
      text_bytes_ += label.size();
    }
    return index_.number(entry);
  }

  Vertex size() const { return entries_.size(); }
  std::size_t text_bytes() const { return text_bytes_; }
  std::string_view operator[](Vertex v) const { return index_.text(entries_[v]); }

  bool in_label_order(Vertex a, Vertex b) const {
    return keys_[a] != keys_[b] ? keys_[a] < keys_[b] : label_less((*this)[a], (*this)[b]);
  }

 private:
  LabelIndex index_;
  std::vector<LabelIndex::Entry> entries_;
  std::vector<std::uint64_t> keys_;
  std::size_t text_bytes_ = 0;
};

}  // namespace parmce
