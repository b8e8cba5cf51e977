#pragma once

#include "base/sink.hpp"
#include "best/incumbents.hpp"

namespace parmce {

// Passes on the cliques of a subgraph, with `shared` added to each. Vertex v becomes names[v], or
// keeps its number if there are no names.
class JoiningSink final : public CliqueSink {
 public:
  JoiningSink(CliqueSink& next, const Clique& shared, std::span<const Vertex> names = {})
      : next_(next), shared_(shared), names_(names) {}

  void take(const CliqueFamily& family) override {
    next_.take({named_clique(shared_, family.shared, names_),
                named_clique({}, family.optional, names_), family.choices});
  }
  void tick() override { next_.tick(); }

 private:
  CliqueSink& next_;
  const Clique& shared_;
  std::span<const Vertex> names_;
};

}  // namespace parmce
