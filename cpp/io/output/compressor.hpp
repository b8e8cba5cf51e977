#pragma once

#include <oneapi/tbb/task_group.h>

#include <exception>
#include <functional>
#include <memory>
#include <string_view>

#include "base/stopwatch.hpp"
#include "base/threads/per_thread.hpp"
#include "io/output/block_queue.hpp"

namespace parmce {

// Fills `segment` with `text`, compressed on its own. Threads call it at the same time.
using Compress = std::function<void(std::string_view text, Block& segment)>;

// Compresses what it is given on the threads of the current arena, and passes the segments on in
// order. It holds a few for each thread: beyond that, a thread that pushes has to help, or to wait.
class Compressor final : public BlockOutlet {
 public:
  static constexpr std::size_t kAsPushed = 0;

  // The text is cut every `segment_bytes`, so the same text gives the same segments however it
  // came. With kAsPushed each block is a segment.
  Compressor(Compress compress, std::size_t segment_bytes, BlockOutlet& next);
  ~Compressor() noexcept override;

  void push(Block& block) override;
  void tick() override;
  void finish();  // Once all has been pushed.

 private:
  struct Slice {
    std::shared_ptr<Block> block;
    std::string_view text;
  };
  struct Segment {
    std::vector<Slice> slices;
    std::size_t text_size = 0;
    Stopwatch since_closed;
    Block compressed;
    bool is_compressed = false;
  };
  using Lock = std::unique_lock<std::mutex>;

  std::shared_ptr<Block> take_over(Block& block);
  void close_segment();
  std::size_t waiting() const { return segments_.size() - started_; }
  void compress_next(Lock& lock);
  void compress(Segment& segment);
  void send_finished(Lock& lock);
  void work_until(Lock& lock, std::size_t most_waiting, std::size_t most_held);

  Compress compress_;
  std::size_t segment_bytes_;
  BlockOutlet& next_;
  std::size_t threads_;
  PerThread<Buffer<char>> joined_;

  std::mutex mutex_;
  std::condition_variable changed_;
  Segment open_;
  std::deque<Segment> segments_;  // Closed and not yet sent.
  std::size_t started_ = 0;       // The first so many have had a thread.
  bool sending_ = false;
  std::vector<Block> spare_;
  std::exception_ptr failure_;

  // Isolated, since its tasks outlive the loop that spawned them.
  tbb::task_group_context context_{tbb::task_group_context::isolated};
  tbb::task_group offers_{context_};
};

}  // namespace parmce
