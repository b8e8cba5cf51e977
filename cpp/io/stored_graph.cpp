#include "io/stored_graph.hpp"

#include <algorithm>
#include <utility>

#include "base/errors.hpp"
#include "graph/limits.hpp"

namespace parmce {
namespace {

constexpr std::string_view kMarker = "# parmce graph 1\n";
constexpr std::size_t kBlockBytes = 1 << 20;

// More than the reader needs after the marker, so that the lines also read well without it.
bool needs_quotes(std::string_view label) {
  return label.empty() || std::string_view("#%+-{").find(label[0]) != std::string_view::npos ||
         std::ranges::any_of(label, [](unsigned char c) {
           return c <= ' ' || c == '"' || c == ',' || c == ';' || c == '|';
         });
}

void append_label(std::string_view label, char after, std::string& text) {
  if (label.size() > kMaxLabelBytes) throw Error(kLongLabel);  // It could not be read back.
  if (needs_quotes(label)) {
    text += '"';
    for (const char c : label) text.append(c == '"' ? 2 : 1, c);
    text += '"';
  } else {
    text += label;
  }
  text += after;
}

}  // namespace

StoredGraphWriter::StoredGraphWriter(const Graph& graph, const Labels& labels)
    : graph_(graph), labels_(labels) {
  if (labels.size() != graph.vertex_count()) throw Error("a graph needs a label for each vertex");
}

std::string StoredGraphWriter::next_block() {
  std::string text(std::exchange(started_, true) ? "" : kMarker);
  while (vertex_ < graph_.vertex_count() && text.size() < kBlockBytes) {
    const auto neighbors = graph_.neighbors[vertex_];
    if (neighbor_ == neighbors.size()) {
      if (neighbors.empty()) append_label(labels_[vertex_], '\n', text);
      ++vertex_;
      neighbor_ = 0;
    } else if (const Vertex w = neighbors[neighbor_++]; w > vertex_) {
      append_label(labels_[vertex_], ' ', text);
      append_label(labels_[w], '\n', text);
    }
  }
  return text;
}

}  // namespace parmce
