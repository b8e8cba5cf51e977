#include "io/sort/spill.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "base/errors.hpp"

namespace parmce {

SpillFile::SpillFile(std::string folder) : folder_(std::move(folder)) {
  std::string path = folder_ + "/parmce-XXXXXX";
  descriptor_ = mkstemp(path.data());
  if (descriptor_ < 0) fail();
  unlink(path.c_str());
}

SpillFile::~SpillFile() { close(descriptor_); }

void SpillFile::fail() const {
  throw Error("cannot sort in " + folder_ + ": " + std::generic_category().message(errno) +
              "; set TMPDIR to a folder with room");
}

void SpillFile::append(std::span<const char> bytes) {
  size_ += bytes.size();
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail();
    bytes = bytes.subspan(std::max<ssize_t>(written, 0));
  }
}

void SpillFile::read(std::uint64_t offset, std::span<char> bytes) const {
  while (!bytes.empty()) {
    errno = EIO;  // Stands if the file turns out short.
    const ssize_t got = pread(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (got <= 0 && errno != EINTR) fail();
    bytes = bytes.subspan(std::max<ssize_t>(got, 0));
    offset += std::max<ssize_t>(got, 0);
  }
}

void SpillFile::discard([[maybe_unused]] std::uint64_t offset,
                        [[maybe_unused]] std::uint64_t bytes) const {
#ifdef FALLOC_FL_PUNCH_HOLE
  fallocate(descriptor_, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, static_cast<off_t>(offset),
            static_cast<off_t>(bytes));
#endif
}

}  // namespace parmce
