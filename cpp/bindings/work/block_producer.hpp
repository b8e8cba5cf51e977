#pragma once

#include <functional>
#include <optional>

#include "bindings/work/background.hpp"
#include "io/output/block_queue.hpp"

namespace parmce {

// Work that makes blocks, and the Python thread's end of their queue. Call it with the GIL. The
// blocks of an attempt are held back until it has finished, so that none comes twice.
class BlockProducer {
 public:
  using Work = std::function<void(BlockOutlet&, const StopFlag&)>;

  // Unless `compress` is None, the blocks pass through it. See Compressor for `segment_bytes`.
  BlockProducer(const Workload& load, Work work, py::object compress, std::size_t segment_bytes);
  BlockProducer(const BlockProducer&) = delete;
  BlockProducer& operator=(const BlockProducer&) = delete;
  ~BlockProducer();

  // The next block, or nothing once the work has finished. Throws what it threw. Signal
  // handlers and `tick` run before each block and while it waits.
  std::optional<Block> next(const std::function<void()>& tick);

  void recycle(Block block) { queue_.recycle(std::move(block)); }

  // Writes every block to `output`: a file descriptor, or a callable that takes bytes. It notices a
  // closed pipe even while there is nothing to write. `begin` is called before the first write.
  void write_to(const py::object& output, const std::function<void()>& tick,
                std::function<void()> begin = {});

  int threads() const { return threads_; }  // That it had; known once the work has finished.
  // By `write_to`, even if that then threw. A whole segment counts as its text.
  std::uint64_t written() const { return written_; }

 private:
  py::object compress_;
  StopFlag stop_;
  BlockQueue queue_;
  int threads_;
  std::uint64_t written_ = 0;
  bool finished_ = false;
  std::optional<BackgroundWork> background_;  // Last, so that it ends before what it uses does.
};

}  // namespace parmce
