#pragma once

#include "dynamic/cliques/change_sink.hpp"
#include "dynamic/cliques/clique_list.hpp"
#include "dynamic/cliques/each_clique.hpp"
#include "dynamic/par_imce_new.hpp"
#include "search/par_ttt.hpp"

namespace parmce {

// Reports each batch's change as the paper does, from a store of all maximal cliques, and keeps the
// store up to date.
class ParImceSub {
 public:
  // Fills the store, if it is stale.
  ParImceSub(DynamicState& state, ChangeSink& sink, const StopFlag& stop);

  void report(const Batch& batch, BatchCounts& counts);

 private:
  void fill_store(const StopFlag& stop);
  void pass_on(std::span<const Vertex> clique);

  DynamicState& state_;
  ChangeSink& sink_;
  CliqueList new_cliques_;
  EachClique removal_;
  ParTtt collecting_;  // Adds its cliques to `new_cliques_`.
  ParTtt removing_;    // Erases its cliques from the store, and reports those that were there.
};

}  // namespace parmce
