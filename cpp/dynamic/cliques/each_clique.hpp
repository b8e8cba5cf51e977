#pragma once

#include <array>
#include <functional>

#include "base/sink.hpp"
#include "base/threads/per_thread.hpp"

namespace parmce {

// Calls `visit` with each clique, its members ascending. Several threads may call it at once.
class EachClique final : public CliqueSink {
 public:
  using Visit = std::function<void(const std::vector<Vertex>&)>;
  explicit EachClique(Visit visit) : visit_(std::move(visit)) {}

  void take(const CliqueFamily& family) override {
    auto& [shared, clique] = scratch_.local();
    const CliqueFamily sorted = family.sorted(shared);
    for (const Word choice : family.choices) {
      clique.clear();
      sorted.append_members(choice, clique);
      visit_(clique);
    }
  }

 private:
  Visit visit_;
  PerThread<std::array<std::vector<Vertex>, 2>> scratch_;
};

}  // namespace parmce
