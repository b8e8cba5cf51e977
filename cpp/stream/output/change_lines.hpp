#pragma once

#include <optional>
#include <string>

#include "graph/labels/label_keys.hpp"
#include "io/output/block_queue.hpp"
#include "stream/output/line_style.hpp"
#include "stream/stream.hpp"

namespace parmce {

// Writes a stream's changes as text. A batch is kept only once its last byte has been written.
class ChangeLines {
 public:
  // Given `initial_cliques`, the initial graph's number of cliques in decimal, it writes a row of
  // counts for each batch in place of the cliques.
  ChangeLines(Stream& stream, LineStyle style, std::optional<std::string> initial_cliques);

  const Stream& stream() const { return stream_; }
  std::string header() const;
  // Call it before each `run`. It copies the new labels, so that more can be added meanwhile.
  void prepare(bool has_dates);
  void run(BlockOutlet& output, const StopFlag& stop);
  // Call it after each `run`, even one that threw, with the number of its bytes that were written.
  // It undoes any batch that was not written whole, in which case the stream cannot go on.
  void keep_written(std::uint64_t bytes);

 private:
  Stream& stream_;
  LineStyle style_;
  std::optional<std::string> initial_cliques_;
  Tokens tokens_;
  LabelKeys order_;
  std::uint64_t renumberings_ = 0;  // Stream::renumberings() when those two were made.
  bool is_unsettled_ = false;  // A run has had no `keep_written` yet, so the next takes it back.
  std::vector<std::uint64_t> batch_ends_;  // Byte offsets in the output of the last run.
};

}  // namespace parmce
