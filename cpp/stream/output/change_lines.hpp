#pragma once

#include <optional>
#include <string>

#include "io/output/block_queue.hpp"
#include "io/output/tokens.hpp"
#include "stream/stream.hpp"

namespace parmce {

// Writes a stream's changes as text. A batch is kept only once its last byte has been written.
class ChangeLines {
 public:
  // Given `initial_cliques`, the initial graph's number of cliques in decimal, it writes a row of
  // counts for each batch in place of the cliques.
  ChangeLines(Stream& stream, OutputFormat format, std::optional<std::string> sort_folder,
              std::optional<std::string> initial_cliques);

  const Stream& stream() const { return stream_; }
  std::string header() const;
  void run(bool close, BlockOutlet& output, const StopFlag& stop);
  // Call it after each `run`, even one that threw, with the number of its bytes that were written.
  // It undoes any batch that was not written whole, in which case the stream cannot go on.
  void keep_written(std::uint64_t bytes);

 private:
  Stream& stream_;
  Tokens tokens_;
  std::uint64_t renumberings_ = 0;  // Stream::renumberings() when `tokens_` was made.
  std::optional<std::string> sort_folder_;
  std::optional<std::string> cliques_;
  std::optional<std::string> cliques_before_run_;
  bool is_unsettled_ = false;  // A run has had no `keep_written` yet, so the next takes it back.
  std::vector<std::uint64_t> batch_ends_;  // Byte offsets in the output of the last run.
};

}  // namespace parmce
