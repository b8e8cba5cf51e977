#include "io/sort/sorted_run.hpp"

namespace parmce {
namespace {

constexpr std::size_t kChunkBytes = 32 << 10;
// A chunk ends with this much room, since a vertex is always read as four bytes.
constexpr std::size_t kChunkSlack = sizeof(Vertex);
constexpr std::size_t kLengthBytes = sizeof(std::uint64_t);

}  // namespace

RunWriter::RunWriter(RunStore& store, std::optional<SpillFile>& file)
    : store_(store),
      file_(file),
      member_bytes_(store.writer.member_bytes()),
      output_ends_(1, store.writer.clique_bytes()) {
  page_.vertex_bytes = (std::bit_width(store.vertex_count) + 7) / 8;
}

SortedRun RunWriter::finish() {
  if (page_.cliques != 0) end_page();
  if (page_start_ != kLengthBytes) end_chunk();
  return std::move(run_);
}

void RunWriter::end_page() {
  page_.bytes = used_ - page_start_ - sizeof page_;
  std::memcpy(&bytes_[page_start_], &page_, sizeof page_);
  page_.cliques = page_.output_bytes = 0;
  page_start_ = used_;
  if (page_start_ >= kChunkBytes) end_chunk();
  used_ = page_start_ + sizeof page_;
}

void RunWriter::end_chunk() {
  std::fill_n(&bytes_[page_start_], kChunkSlack, 0);
  const std::span whole(bytes_.data(), std::exchange(page_start_, kLengthBytes) + kChunkSlack);
  const std::span chunk = whole.subspan(kLengthBytes);
  const std::uint64_t length = chunk.size();
  if (run_.file == nullptr && store_.free_memory >= std::ssize(chunk)) {
    store_.free_memory -= std::ssize(chunk);
    run_.in_memory.push_back(std::make_shared<Buffer<char>>(chunk.begin(), chunk.end()));
    return;
  }
  if (!file_) file_.emplace(store_.folder);
  if (std::exchange(run_.file, &*file_) == nullptr) run_.begin = file_->size();
  std::memcpy(whole.data(), &length, kLengthBytes);
  file_->append(whole);
  run_.end = file_->size();
}

bool PageReader::next(Page& page) {
  if ((!chunk_ || used_ + kChunkSlack == chunk_->size()) && !next_chunk()) return false;
  PageHeader header;
  std::memcpy(&header, chunk_->data() + used_, sizeof header);
  page = {header, chunk_, chunk_->data() + used_ + sizeof header};
  used_ += sizeof header + header.bytes;
  return true;
}

bool PageReader::next_chunk() {
  if (!run_.in_memory.empty()) {
    chunk_ = std::move(run_.in_memory.front());
    run_.in_memory.pop_front();
    store_->free_memory += std::ssize(*chunk_);
  } else if (run_.begin != run_.end) {
    std::uint64_t length = 0;
    run_.file->read(run_.begin, {reinterpret_cast<char*>(&length), kLengthBytes});
    auto chunk = std::make_shared<Buffer<char>>(length);
    run_.file->read(run_.begin + kLengthBytes, *chunk);
    run_.begin += kLengthBytes + length;
    chunk_ = std::move(chunk);
  } else {
    return false;
  }
  used_ = 0;
  return true;
}

}  // namespace parmce
