#include "io/output/saved_graph.hpp"

#include <algorithm>
#include <utility>

#include "base/errors.hpp"
#include "graph/build/limits.hpp"
#include "io/text/times.hpp"

namespace parmce {
namespace {

constexpr std::string_view kMarker = "# parmce graph 1\n";
constexpr std::string_view kTimesMarker = "# column 3: last seen\n";
constexpr std::string_view kClockMarker = "# clock: ";
constexpr std::size_t kSavedBlockBytes = 1 << 20;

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

SavedGraphWriter::SavedGraphWriter(const Graph& graph, const Labels& labels,
                                   const SavedTimes& times, std::optional<Stopping> stopping)
    : graph_(graph),
      labels_(labels),
      last_seen_(times.last_seen),
      clock_(times.clock),
      stopping_(stopping) {
  if (labels.size() != graph.vertex_count()) throw Error("a graph needs a label for each vertex");
}

std::string SavedGraphWriter::next_block() {
  std::string text;
  if (!std::exchange(started_, true)) {
    text.append(kMarker).append(last_seen_.empty() && !clock_ ? "" : kTimesMarker);
    if (clock_) text.append(kClockMarker).append(spell_time(*clock_, false)) += '\n';
    if (stopping_) {
      text += "# stopped early, after batch " + std::to_string(stopping_->batch) + ", row " +
              std::to_string(stopping_->row) + '\n';
    }
  }
  while (vertex_ < graph_.vertex_count() && text.size() < kSavedBlockBytes) {
    const auto neighbors = graph_.neighbors[vertex_];
    if (neighbor_ == neighbors.size()) {
      if (neighbors.empty()) append_label(labels_[vertex_], '\n', text);
      ++vertex_;
      neighbor_ = 0;
    } else if (const Vertex w = neighbors[neighbor_++]; w > vertex_) {
      append_label(labels_[vertex_], ' ', text);
      append_label(labels_[w], last_seen_.empty() ? '\n' : ' ', text);
      if (last_seen_.empty()) continue;
      text.append(spell_time(last_seen_.front(), false)) += '\n';
      last_seen_ = last_seen_.subspan(1);
    }
  }
  return text;
}

}  // namespace parmce
