// The file that --save-graph writes: the marker line `# parmce graph 1`, then an edge a line, and
// a line for each vertex without edges. Any label that a reader could mistake is quoted.
// Under a time window, a second marker line follows, and each edge has a time as its third field.
// A third marker line may give the clock. If the stream did not end, a comment below the markers
// says how far it came.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "graph/graph.hpp"
#include "graph/labels/labels.hpp"

namespace parmce {

struct SavedTimes {
  std::vector<double> last_seen;  // Empty, or for each edge, in the order of their ends.
  std::optional<double> clock;
};

struct Stopping {
  std::uint64_t batch;
  std::uint64_t row;
};

class SavedGraphWriter {
 public:
  // The labels may be in any order. All arguments must outlive the writer.
  SavedGraphWriter(const Graph& graph, const Labels& labels, const SavedTimes& times,
                   std::optional<Stopping> stopping = {});

  // The next megabyte or so of the file; empty at the end.
  std::string next_block();

 private:
  const Graph& graph_;
  const Labels& labels_;
  std::span<const double> last_seen_;  // Of the edges still to be written.
  std::optional<double> clock_;
  std::optional<Stopping> stopping_;
  bool started_ = false;
  Vertex vertex_ = 0;
  Vertex neighbor_ = 0;  // A place in the list of `vertex_`.
};

}  // namespace parmce
