#pragma once

#include <cstring>
#include <span>
#include <string_view>

#include "base/ids.hpp"
#include "base/stopwatch.hpp"
#include "io/output/block_queue.hpp"

namespace parmce {

// `copy_loosely` may read and write this far past the end of what it copies.
inline constexpr std::size_t kCopySlack = 16;

// Copies in whole vectors, which for a short label is a single move. Returns the end of the copy.
inline char* copy_loosely(std::string_view text, char* out) {
  std::memcpy(out, text.data(), kCopySlack);
  if (text.size() > kCopySlack) std::memcpy(out + kCopySlack, text.data() + kCopySlack, kCopySlack);
  for (std::size_t done = 2 * kCopySlack; done < text.size(); done += kCopySlack) {
    std::memcpy(out + done, text.data() + done, kCopySlack);
  }
  return out + text.size();
}

// One thread's block in the making.
class BlockWriter {
 public:
  BlockWriter(BlockOutlet& outlet, std::size_t block_bytes)
      : outlet_(outlet), block_bytes_(block_bytes) {}

  // Where to write up to `bytes` more. It may send the block, so call it only between cliques.
  char* reserve(std::size_t bytes) {
    if (block_.size + bytes > block_.bytes.size()) [[unlikely]]
      start_block(bytes);
    return block_.bytes.data() + block_.size;
  }
  const char* end_of_room() const { return block_.bytes.data() + block_.bytes.size(); }
  void commit(const char* end) { block_.size = end - block_.bytes.data(); }

  // For a block of vertex numbers.
  void commit_numbers(const char* end) {
    commit(end);
    block_.ends.push_back(block_.size / sizeof(Vertex));
  }
  void write_numbers(std::span<const Vertex> members) {
    char* const at = reserve(members.size_bytes());
    std::memcpy(at, members.data(), members.size_bytes());
    commit_numbers(at + members.size_bytes());
  }

  void flush() {
    if (block_.size == 0) return;
    outlet_.push(block_);
    since_flush_ = {};
    flushed_ = true;
  }

  void flush_if_stale() {
    constexpr double kStaleSeconds = 0.05;  // To a person it is at once.
    if (block_.size != 0 && (!flushed_ || since_flush_.seconds() > kStaleSeconds)) flush();
  }

 private:
  [[gnu::noinline]] void start_block(std::size_t bytes) {
    flush();
    bytes = std::max(bytes, block_bytes_);
    if (block_.bytes.size() < bytes) block_.bytes = Buffer<char>(bytes);
  }

  BlockOutlet& outlet_;
  std::size_t block_bytes_;
  Block block_;
  Stopwatch since_flush_;
  bool flushed_ = false;
};

}  // namespace parmce
