// A sorted run of cliques, in memory or on disk.
//
// A run is a series of chunks, the unit of reading, and a chunk holds whole pages, the unit that
// the final merge is shared out in. A page is a header and then a record for each clique: how many
// members it shares with the one before and its size, as base-128 numbers, and its other members in
// as few bytes as hold any vertex. The first record of a page has all its members.
#pragma once

#include <atomic>
#include <cstring>
#include <deque>
#include <memory>
#include <optional>

#include "base/memory/buffer.hpp"
#include "io/base128.hpp"
#include "io/sort/order.hpp"
#include "io/sort/sorted_writer.hpp"
#include "io/sort/spill.hpp"

namespace parmce {

using Chunk = std::shared_ptr<const Buffer<char>>;

struct SortedRun {
  std::deque<Chunk> in_memory;      // Its first chunks.
  const SpillFile* file = nullptr;  // The others are from `begin` to `end`, each after its length.
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
};

struct PageHeader {
  std::uint64_t bytes = 0;         // Of its records.
  std::uint64_t output_bytes = 0;  // At most, once its cliques are written.
  std::uint32_t cliques = 0;
  std::uint32_t vertex_bytes = 0;
};

struct Page : PageHeader {
  Chunk chunk;
  const char* records = nullptr;
};

// What the runs of one sort have in common.
struct RunStore {
  const SortedWriter& writer;
  Vertex vertex_count;
  std::size_t page_output_bytes;
  std::string folder;
  std::atomic<std::int64_t> free_memory = 0;  // For chunks.
};

// Writes one run. `file` is the calling thread's own, and is made once memory runs out.
class RunWriter {
 public:
  RunWriter(RunStore& store, std::optional<SpillFile>& file);

  void append(const Cursor& cursor) {
    const auto [members, size, common] = cursor;
    if (output_ends_.size() <= size) output_ends_.resize(size + 1, output_ends_[0]);
    std::size_t* const output_ends = output_ends_.data();
    const std::size_t room = kRecordRoom + sizeof(Vertex) * size;
    if (used_ + room > bytes_.size()) bytes_.resize(2 * (used_ + room));
    const std::size_t vertex_bytes = page_.vertex_bytes;
    char* at = put_base128(size, put_base128(common, bytes_.data() + used_));
    std::size_t i = page_.cliques++ == 0 ? 0 : common;
    std::size_t output_bytes = output_ends[i];
    for (const SortedWriter::MemberBytes bytes_of = member_bytes_; i < size; ++i) {
      output_ends[i + 1] = output_bytes += bytes_of(members[i]);
      put(members[i], at, vertex_bytes);
      at += vertex_bytes;
    }
    used_ = at - bytes_.data();
    page_.output_bytes += output_bytes;
    if (page_.output_bytes >= store_.page_output_bytes) end_page();
  }

  SortedRun finish();

 private:
  static constexpr std::size_t kRecordRoom = 16 + sizeof(PageHeader);

  static void put(Vertex v, char* at, [[maybe_unused]] std::size_t vertex_bytes) {
    if constexpr (std::endian::native == std::endian::big) v <<= 8 * (sizeof v - vertex_bytes);
    std::memcpy(at, &v, sizeof v);
  }

  void end_page();
  void end_chunk();

  RunStore& store_;
  std::optional<SpillFile>& file_;
  SortedWriter::MemberBytes member_bytes_;
  SortedRun run_;
  Buffer<char> bytes_;  // The chunk, after room for its length.
  std::size_t page_start_ = sizeof(std::uint64_t);
  std::size_t used_ = page_start_ + sizeof(PageHeader);
  PageHeader page_;
  std::vector<std::size_t> output_ends_;  // The output of the last clique, up to each member.
};

// Hands out a run's pages, and lets go of each chunk that it has passed.
class PageReader {
 public:
  PageReader(SortedRun run, RunStore& store) : run_(std::move(run)), store_(&store) {}
  bool next(Page& page);

 private:
  bool next_chunk();

  SortedRun run_;
  RunStore* store_;
  Chunk chunk_;
  std::size_t used_ = 0;
};

// Reads records into a clique of its own.
class RecordCursor : public Cursor {
 protected:
  // Reads the page's first clique.
  void open(const Page& page) {
    at_ = page.records;
    left_ = page.cliques;
    vertex_bytes_ = page.vertex_bytes;
    read(/*is_first=*/true);
  }

  bool advance_in_page() {
    if (left_ == 0) return false;
    read(/*is_first=*/false);
    return true;
  }

 private:
  static Vertex get(const char*& at) {
    Vertex number = 0;
    for (int shift = 0;; shift += 7) {
      const auto byte = static_cast<unsigned char>(*at++);
      number |= Vertex{byte & 0x7fU} << shift;
      if (byte < 0x80) [[likely]]
        return number;
    }
  }

  void read(bool is_first) {
    const char* at = at_;
    const Vertex kept = get(at);
    const Vertex count = get(at);
    if (clique_.size() <= count) clique_.resize(2 * count + 1);
    Vertex* const out = clique_.data();
    const std::size_t vertex_bytes = vertex_bytes_;
    const std::size_t unused_bits = 8 * (sizeof(Vertex) - vertex_bytes);
    for (std::size_t i = is_first ? 0 : kept; i < count; ++i, at += vertex_bytes) {
      Vertex v = 0;
      std::memcpy(&v, at, sizeof v);
      out[i] = std::endian::native == std::endian::big ? v >> unused_bits
                                                       : v & ~Vertex{0} >> unused_bits;
    }
    out[count] = kNoVertex;
    members = out, size = count, common = kept;
    at_ = at;
    --left_;
  }

  std::vector<Vertex> clique_;
  const char* at_ = nullptr;
  std::uint32_t left_ = 0;
  std::uint32_t vertex_bytes_ = 0;
};

// Every clique of a run.
class RunCursor : public RecordCursor {
 public:
  RunCursor(SortedRun run, RunStore& store) : pages_(std::move(run), store) {}

  bool advance() {
    if (advance_in_page()) return true;
    if (!pages_.next(page_)) return false;
    open(page_);
    return true;
  }

 private:
  PageReader pages_;
  Page page_;
};

}  // namespace parmce
