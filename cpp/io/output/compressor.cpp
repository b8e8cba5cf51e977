#include "io/output/compressor.hpp"

#include "base/threads/parallel.hpp"

namespace parmce {

Compressor::Compressor(Compress compress, std::size_t segment_bytes, BlockOutlet& next)
    : compress_(std::move(compress)),
      segment_bytes_(segment_bytes),
      next_(next),
      threads_(thread_count()) {}

Compressor::~Compressor() noexcept {
  if (threads_ == 1) return;
  offers_.cancel();
  offers_.wait();
}

void Compressor::push(Block& block) {
  Lock lock(mutex_);
  const std::shared_ptr<Block> whole = take_over(block);
  for (std::string_view rest(whole->bytes.data(), whole->size); !rest.empty();) {
    const std::size_t room =
        segment_bytes_ == kAsPushed ? rest.size() : segment_bytes_ - open_.text_size;
    const std::string_view text = rest.substr(0, room);
    open_.slices.push_back({whole, text});
    open_.text_size += text.size();
    rest.remove_prefix(text.size());
    if (text.size() == room) close_segment();
  }
  work_until(lock, threads_ - 1, 3 * threads_);
}

// While every thread is deep in a search, none may be idle to take an offer.
void Compressor::tick() {
  constexpr double kOverdueSeconds = 0.005;
  Lock lock(mutex_);
  if (waiting() != 0 && segments_[started_].since_closed.seconds() > kOverdueSeconds) {
    compress_next(lock);
  }
}

void Compressor::finish() {
  Lock lock(mutex_);
  if (open_.text_size != 0) close_segment();
  work_until(lock, 0, 0);
}

// A block that is mostly room is copied, or a trickle of cliques would hold a great many.
std::shared_ptr<Block> Compressor::take_over(Block& block) {
  auto own = std::make_shared<Block>();
  if (2 * block.size < block.bytes.size()) {
    own->size = std::exchange(block.size, 0);
    own->bytes.assign(block.bytes.data(), block.bytes.data() + own->size);
    return own;
  }
  std::swap(*own, block);
  if (!spare_.empty()) {
    block = std::move(spare_.back());
    spare_.pop_back();
  }
  return own;
}

void Compressor::close_segment() {
  open_.since_closed = {};
  segments_.push_back(std::exchange(open_, {}));
  if (threads_ == 1) return;
  offers_.run([this] {
    Lock lock(mutex_);
    if (waiting() != 0) compress_next(lock);
  });
}

void Compressor::work_until(Lock& lock, std::size_t most_waiting, std::size_t most_held) {
  while (!failure_ && (waiting() > most_waiting || segments_.size() > most_held)) {
    waiting() != 0 ? compress_next(lock) : changed_.wait(lock);
  }
  if (failure_) std::rethrow_exception(failure_);
}

void Compressor::compress_next(Lock& lock) {
  if (failure_) return;
  Segment& segment = segments_[started_++];
  try {
    lock.unlock();
    compress(segment);
    lock.lock();
    for (const auto& [block, text] : std::exchange(segment.slices, {})) {
      if (block.use_count() != 1) continue;
      block->size = 0;
      if (spare_.size() < 4 * threads_) spare_.push_back(std::move(*block));
    }
    segment.is_compressed = true;
    send_finished(lock);
  } catch (...) {
    if (!lock) lock.lock();
    if (!failure_) failure_ = std::current_exception();
    changed_.notify_all();
  }
}

void Compressor::compress(Segment& segment) {
  std::string_view text = segment.slices.front().text;
  if (segment.slices.size() > 1) {
    Buffer<char>& joined = joined_.local(segment_bytes_);
    char* end = joined.data();
    for (const Slice& slice : segment.slices) end = std::ranges::copy(slice.text, end).out;
    text = {joined.data(), end};
  }
  compress_(text, segment.compressed);
  segment.compressed.text_size = text.size();
}

// One thread sends at a time, and without the lock, since the next outlet may make it wait.
void Compressor::send_finished(Lock& lock) {
  if (std::exchange(sending_, true)) return;
  while (!segments_.empty() && segments_.front().is_compressed) {
    Block& block = segments_.front().compressed;
    lock.unlock();
    next_.push(block);
    lock.lock();
    segments_.pop_front();
    --started_;
    changed_.notify_all();
  }
  sending_ = false;
}

}  // namespace parmce
