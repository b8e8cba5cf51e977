#pragma once

#include <atomic>
#include <functional>

#include "base/memory/buffer.hpp"
#include "base/sink.hpp"
#include "base/threads/per_thread.hpp"

namespace parmce {

// Holds the families that it is given, until another sink is ready for them.
class WaitingFamilies final : public CliqueSink {
 public:
  // Once it needs more than `most_bytes`, it calls `on_full`, from any thread, and takes no more.
  WaitingFamilies(std::size_t most_bytes, std::function<void()> on_full)
      : most_bytes_(most_bytes), on_full_(std::move(on_full)) {}

  void take(const CliqueFamily& family) override;
  bool is_full() const { return bytes_.load(std::memory_order_relaxed) > most_bytes_; }

  // Call these only while no thread is in `take`. `number` numbers the families from 0 for `[]`,
  // and returns their count.
  std::size_t number();
  CliqueFamily operator[](std::size_t i) const;
  void clear();

 private:
  struct Family {
    std::size_t first_vertex;
    std::size_t first_choice;
    std::uint32_t shared;
    std::uint32_t optional;
    std::size_t choices;
  };
  struct Thread {
    Buffer<Family> families;
    Buffer<Vertex> vertices;
    Buffer<Word> choices;
  };

  template <class T>
  void append(Buffer<T>& list, std::span<const T> more);

  std::size_t most_bytes_;
  std::function<void()> on_full_;
  PerThread<Thread> threads_;
  std::vector<std::pair<std::size_t, const Thread*>> firsts_;  // Each thread's first number.
  std::atomic<std::size_t> bytes_ = 0;                         // The capacity of all buffers.
};

}  // namespace parmce
