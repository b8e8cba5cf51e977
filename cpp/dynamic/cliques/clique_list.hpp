#pragma once

#include <vector>

#include "base/sink.hpp"
#include "base/threads/per_thread.hpp"

namespace parmce {

// Collects the cliques that it is given in memory, each with its members ascending.
class CliqueList final : public CliqueSink {
 public:
  void take(const CliqueFamily& family) override {
    Thread& own = threads_.local();
    const CliqueFamily sorted = family.sorted(own.shared);
    for (const Word choice : family.choices) {
      sorted.append_members(choice, own.members);
      own.ends.push_back(own.members.size());
    }
  }

  // Call it only while no thread is in `take`. The spans last until the next `take` or `clear`.
  std::vector<std::span<Vertex>> cliques() {
    std::vector<std::span<Vertex>> all;
    threads_.for_each([&](Thread& own) {
      Vertex* const members = own.members.data();
      std::size_t begin = 0;
      for (const std::size_t end : own.ends) {
        all.emplace_back(members + std::exchange(begin, end), members + end);
      }
    });
    return all;
  }

  void clear() {
    threads_.for_each([](Thread& own) {
      own.members.clear();
      own.ends.clear();
    });
  }

 private:
  struct Thread {
    std::vector<Vertex> members;
    std::vector<std::size_t> ends;
    std::vector<Vertex> shared;
  };
  PerThread<Thread> threads_;
};

}  // namespace parmce
