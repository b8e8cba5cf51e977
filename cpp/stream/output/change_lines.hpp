#pragma once

#include <optional>
#include <string>

#include "io/output/block_queue.hpp"
#include "io/output/tokens.hpp"
#include "stream/stream.hpp"

namespace parmce {

// A stream's changes as text. A batch is kept only when its last byte is out.
class ChangeLines {
 public:
  // Given `initial_cliques`, in decimal, it writes rows of figures in place of the cliques.
  ChangeLines(Stream& stream, OutputFormat format, std::optional<std::string> sort_folder,
              std::optional<std::string> initial_cliques);

  std::string header() const;
  void run(bool close, BlockOutlet& output, const StopFlag& stop);
  // Must follow each `run`, however that ended, with how many of its bytes were written. If that is
  // not all, the stream cannot go on.
  void keep_written(std::uint64_t bytes);

 private:
  Stream& stream_;
  Tokens tokens_;
  std::uint64_t renumberings_ = 0;  // Of the stream, when those were spelled.
  std::optional<std::string> sort_folder_;
  std::optional<std::string> cliques_;
  std::vector<std::uint64_t> batch_ends_;  // In the output of the last run.
};

}  // namespace parmce
