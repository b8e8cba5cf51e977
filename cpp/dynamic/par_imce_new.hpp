#pragma once

#include "dynamic/batch.hpp"

namespace parmce {

// Where the cliques that are maximal on one side only go, by that side. Null if they are not
// wanted.
struct Wanted {
  BySide<Solver*> holding{};   // Those that hold a lost edge.
  BySide<Solver*> subsumed{};  // Those that hold none, and are no lone vertex.
  BySide<Solver*> isolated{};

  void set(Side side, Solver& solver) { holding[side] = subsumed[side] = isolated[side] = &solver; }
};

// Finds all that is wanted in one parallel pass.
void par_imce_new(const Batch& batch, const Wanted& wanted);

}  // namespace parmce
