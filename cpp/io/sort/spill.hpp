#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace parmce {

// A temporary file. It loses its name as soon as it is made, so no exit can leave it behind. One
// thread may append while others read.
class SpillFile {
 public:
  explicit SpillFile(std::string folder);
  SpillFile(const SpillFile&) = delete;
  SpillFile& operator=(const SpillFile&) = delete;
  ~SpillFile();

  std::uint64_t size() const { return size_; }
  void append(std::span<const char> bytes);
  void read(std::uint64_t offset, std::span<char> bytes) const;
  // Gives their room back, where the file system can.
  void discard(std::uint64_t offset, std::uint64_t bytes) const;

 private:
  [[noreturn]] void fail() const;

  std::string folder_;
  int descriptor_;
  std::uint64_t size_ = 0;
};

}  // namespace parmce
