#include "bindings/work/block_producer.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>

#include "base/stopwatch.hpp"
#include "bindings/work/compress.hpp"

namespace parmce {
namespace {

[[noreturn]] void raise_os_error(int code) {
  errno = code;
  PyErr_SetFromErrno(PyExc_OSError);
  throw py::error_already_set();
}

void write_all(int descriptor, std::string_view bytes, std::uint64_t& total,
               const std::function<void()>& tick) {
  while (true) {
    int failure = 0;
    {
      const WithoutGil released;
      pollfd wanted{descriptor, POLLOUT, 0};
      if (poll(&wanted, 1, kSignalInterval.count()) > 0) {
        const ssize_t written = write(descriptor, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR && errno != EAGAIN) failure = errno;
        bytes.remove_prefix(std::max<ssize_t>(written, 0));
        total += std::max<ssize_t>(written, 0);
      }
    }
    if (failure != 0) raise_os_error(failure);
    if (bytes.empty()) return;
    check_signals();
    if (tick) tick();
  }
}

// A pipe holds a quarter of a block by default, so each block would cost four waits for the reader.
void widen_if_pipe([[maybe_unused]] int descriptor) {
#ifdef F_SETPIPE_SZ
  constexpr int kPipeBytes = 1 << 20;  // The most that Linux allows by default.
  const int bytes = fcntl(descriptor, F_GETPIPE_SZ);
  if (bytes > 0 && bytes < kPipeBytes) fcntl(descriptor, F_SETPIPE_SZ, kPipeBytes);
#endif
}

bool reader_has_gone(int descriptor) {
  pollfd wanted{descriptor, 0, 0};
  return poll(&wanted, 1, 0) > 0 && (wanted.revents & (POLLERR | POLLHUP)) != 0;
}

// Where an attempt puts its blocks. Its time bounds their number.
class HeldBlocks final : public BlockOutlet {
 public:
  HeldBlocks(std::vector<Block>& blocks, const StopFlag& stop) : blocks_(blocks), stop_(stop) {}

  void push(Block& block) override {
    stop_.check();
    blocks_.push_back(std::exchange(block, {}));
  }

 private:
  std::vector<Block>& blocks_;
  const StopFlag& stop_;
};

}  // namespace

BlockProducer::BlockProducer(const Workload& load, Work work, py::object compress,
                             std::size_t segment_bytes)
    : compress_(std::move(compress)), threads_(load.threads) {
  const auto fill = [this, segment_bytes, work = std::move(work)](BlockOutlet& outlet,
                                                                  const StopFlag& stop) {
    if (compress_.is_none()) return work(outlet, stop);
    Compressor compressor(compress_with(compress_), segment_bytes, outlet);
    work(compressor, stop);
    compressor.finish();
  };
  std::vector<Block> blocks;
  const auto fill_held = [&](const StopFlag& stop) {
    HeldBlocks held(blocks, stop);
    fill(held, stop);
  };
  if (attempt(load, fill_held)) {
    queue_.close(std::move(blocks));
    return;
  }
  const auto fill_and_close = [this, fill] {
    try {
      fill(queue_, stop_);
    } catch (...) {
      queue_.close();
      throw;
    }
    queue_.close();
  };
  background_.emplace(threads_, stop_, fill_and_close, [this] { queue_.abandon(); }, load.crew);
}

BlockProducer::~BlockProducer() {
  if (compress_.is_none()) return;
  const WithoutGil released;  // The workers may need it before they can stop.
  background_.reset();
}

std::optional<Block> BlockProducer::next(const std::function<void()>& tick) {
  while (!queue_.drained()) {
    check_signals();
    if (tick) tick();
    const WithoutGil released;
    if (auto block = queue_.pop(kSignalInterval)) return block;
  }
  if (background_ && !std::exchange(finished_, true)) threads_ = background_->wait();
  return std::nullopt;
}

void BlockProducer::write_to(const py::object& output, const std::function<void()>& tick,
                             std::function<void()> begin) {
  const int descriptor = py::isinstance<py::int_>(output) ? output.cast<int>() : -1;
  constexpr double kQuietSeconds = 0.01;  // While blocks flow, the writes themselves will tell.
  Stopwatch since_write;
  const std::function<void()> watch = [&] {
    if (descriptor >= 0 && since_write.seconds() > kQuietSeconds && reader_has_gone(descriptor)) {
      raise_os_error(EPIPE);
    }
    if (tick) tick();
  };
  if (descriptor >= 0) widen_if_pipe(descriptor);
  while (auto block = next(watch)) {
    if (begin) std::exchange(begin, nullptr)();
    const std::uint64_t before = written_;
    const std::string_view bytes(block->bytes.data(), block->size);
    if (descriptor < 0) {
      output(py::bytes(bytes));
    } else {
      std::uint64_t not_text = 0;
      write_all(descriptor, bytes, compress_.is_none() ? written_ : not_text, tick);
    }
    written_ = before + (compress_.is_none() ? block->size : block->text_size);
    queue_.recycle(std::move(*block));
    since_write = {};
  }
}

}  // namespace parmce
