#pragma once

#include <functional>
#include <string>

#include "graph/labels/labels.hpp"

namespace parmce {

enum class OutputFormat { kText, kJsonl, kCsv };

// Adds a label to `text`, with the quotes that the format needs, and in CSV a guard on formulas.
void append_spelled(std::string_view label, OutputFormat format, std::string& text);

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

  // For a loop that writes text, which would otherwise load these pointers again after each store.
  struct View {
    const std::uint64_t* offsets;
    const char* text;
    std::string_view operator[](Vertex v) const {
      return {text + offsets[v], text + offsets[v + 1]};
    }
  };
  View view() const { return {spelled_.offsets.data(), spelled_.text.data()}; }

 private:
  void extend(Vertex count, const std::function<std::string_view(Vertex)>& label_of);

  OutputFormat format_;
  Labels spelled_;
};

}  // namespace parmce
