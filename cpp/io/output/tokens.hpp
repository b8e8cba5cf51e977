#pragma once

#include "graph/labels.hpp"

namespace parmce {

enum class OutputFormat { kText, kJsonl, kCsv };

// Each vertex as an output format spells it, quoted as needed and followed by one separator.
// kCopySlack readable bytes follow each.
class Tokens {
 public:
  explicit Tokens(OutputFormat format) : format_(format) {}

  // Spells the labels that have been added since the last call.
  void extend(const Labels& labels);

  OutputFormat format() const { return format_; }
  Vertex size() const { return spelled_.size(); }
  std::string_view operator[](Vertex v) const { return spelled_[v]; }

 private:
  OutputFormat format_;
  Labels spelled_;
};

}  // namespace parmce
