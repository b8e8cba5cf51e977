#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "graph/labels/labels.hpp"

namespace parmce {

// Label order for vertices whose numbers do not follow it, as a stream's do not.
class LabelKeys {
 public:
  // Copies the labels that have been added since the last call.
  template <class LabelList>
  void extend(const LabelList& labels) {
    while (labels_.size() < labels.size()) {
      const std::string_view label = labels[labels_.size()];
      labels_.push_back(label);
      if (is_plain_integer(label)) continue;
      if (!prefix_) prefix_ = label;
      if (label.starts_with(*prefix_)) continue;
      prefix_->erase(std::ranges::mismatch(*prefix_, label).in1, prefix_->end());
      keys_.clear();
    }
    while (keys_.size() < labels_.size()) {
      keys_.push_back(order_key(labels_[keys_.size()], prefix_ ? prefix_->size() : 0));
    }
  }

  std::span<const std::uint64_t> keys() const { return keys_; }  // See `order_key`.
  bool less(Vertex a, Vertex b) const {
    return keys_[a] != keys_[b] ? keys_[a] < keys_[b] : label_less(labels_[a], labels_[b]);
  }

 private:
  Labels labels_;
  std::optional<std::string> prefix_;  // What all but the integers begin with, such as `user_`.
  std::vector<std::uint64_t> keys_;
};

}  // namespace parmce
