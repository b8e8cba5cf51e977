// The file that --save-graph writes: the marker line `# parmce graph 1`, then an edge a line, and
// a line for each vertex without edges. Any label that a reader could mistake is quoted.
#pragma once

#include <string>

#include "graph/graph.hpp"
#include "graph/labels.hpp"

namespace parmce {

class StoredGraphWriter {
 public:
  // The labels may be in any order. Both arguments must outlive the writer.
  StoredGraphWriter(const Graph& graph, const Labels& labels);

  // The next megabyte or so of the file; empty at the end.
  std::string next_block();

 private:
  const Graph& graph_;
  const Labels& labels_;
  bool started_ = false;
  Vertex vertex_ = 0;
  Vertex neighbor_ = 0;  // A place in the list of `vertex_`.
};

}  // namespace parmce
