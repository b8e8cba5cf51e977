#pragma once

#include <functional>

#include "graph/labels.hpp"

namespace parmce {

enum class OutputFormat { kText, kJsonl, kCsv };

// Each vertex as an output format spells it, quoted as needed and followed by one separator.
// kCopySlack readable bytes follow each.
class Tokens {
 public:
  explicit Tokens(OutputFormat format) : format_(format) {}

  // Spells the labels that have been added since the last call.
  template <class LabelList>
  void extend(const LabelList& labels) {
    extend(labels.size(), [&](Vertex v) { return labels[v]; });
  }

  OutputFormat format() const { return format_; }
  Vertex size() const { return spelled_.size(); }
  std::string_view operator[](Vertex v) const { return spelled_[v]; }
  // The same by value, so that a loop which stores bytes keeps it in registers.
  auto finder() const {
    return [offsets = spelled_.offsets.data(), text = spelled_.text.data()](Vertex v) {
      return std::string_view(text + offsets[v], text + offsets[v + std::size_t{1}]);
    };
  }

 private:
  void extend(Vertex count, const std::function<std::string_view(Vertex)>& label_of);

  OutputFormat format_;
  Labels spelled_;
};

}  // namespace parmce
