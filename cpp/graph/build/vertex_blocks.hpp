// A long sequence of vertices, kept in blocks that never move and that go back to the operating
// system one by one. A growing vector would need twice the memory, and malloc keeps what is freed.
#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <new>
#include <span>
#include <vector>

#include "base/ids.hpp"
#include "graph/decimal.hpp"

namespace parmce {

class VertexBlock {
 public:
  // 2 MiB: a few milliseconds of work for a task. It is even, so no pair straddles two blocks.
  static constexpr std::size_t kCapacity = 1 << 19;

  VertexBlock() {
    void* pages = mmap(nullptr, kBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) throw std::bad_alloc();
    data_.reset(static_cast<Vertex*>(pages));
  }

  bool full() const { return size_ == kCapacity; }
  Vertex& append() { return data_.get()[size_++]; }
  std::span<Vertex> vertices() const { return {data_.get(), size_}; }
  void release() {
    data_.reset();
    size_ = 0;
    weights = std::vector<Decimal>();
  }

  std::vector<Decimal> weights;  // Of its first pairs. The others weigh 0.

 private:
  static constexpr std::size_t kBytes = kCapacity * sizeof(Vertex);
  struct Unmap {
    void operator()(Vertex* pages) const { munmap(pages, kBytes); }
  };

  std::unique_ptr<Vertex, Unmap> data_;
  std::size_t size_ = 0;
};

struct VertexBlocks {
  std::vector<VertexBlock> blocks;

  // The place stays valid while more is appended.
  Vertex& append() {
    if (blocks.empty() || blocks.back().full()) blocks.emplace_back();
    return blocks.back().append();
  }
  void append_pair(Vertex u, Vertex v) {
    append() = u;
    blocks.back().append() = v;
  }
  // A weight of 0 takes no memory, so nor does a graph whose weights are not wanted.
  void weigh_last_pair(Decimal weight) {
    if (weight.digits == 0) return;
    VertexBlock& block = blocks.back();
    block.weights.resize(block.vertices().size() / 2);
    block.weights.back() = weight;
  }
  void take(VertexBlocks& other) {
    for (VertexBlock& block : other.blocks) blocks.push_back(std::move(block));
    other.blocks.clear();
  }
  std::size_t size() const {
    std::size_t total = 0;
    for (const VertexBlock& block : blocks) total += block.vertices().size();
    return total;
  }
};

}  // namespace parmce
