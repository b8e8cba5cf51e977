#pragma once

#include <vector>

#include "base/per_thread.hpp"
#include "base/sink.hpp"

namespace parmce {

// Holds the cliques of one batch's change, each with its members ascending.
class CliqueList final : public CliqueSink {
 public:
  void take(const CliqueFamily& family) override {
    Part& part = parts_.local();
    const CliqueFamily sorted = family.sorted(part.shared);
    for (const Word choice : family.choices) {
      sorted.append_members(choice, part.members);
      part.ends.push_back(part.members.size());
    }
  }

  // Only while no thread is at work. The cliques stay valid until the next `take` or `clear`.
  std::vector<std::span<Vertex>> cliques() {
    std::vector<std::span<Vertex>> all;
    parts_.for_each([&](Part& part) {
      Vertex* const members = part.members.data();
      std::size_t begin = 0;
      for (const std::size_t end : part.ends) {
        all.emplace_back(members + std::exchange(begin, end), members + end);
      }
    });
    return all;
  }

  void clear() {
    parts_.for_each([](Part& part) {
      part.members.clear();
      part.ends.clear();
    });
  }

 private:
  struct Part {
    std::vector<Vertex> members;
    std::vector<std::size_t> ends;
    std::vector<Vertex> shared;
  };
  PerThread<Part> parts_;
};

}  // namespace parmce
