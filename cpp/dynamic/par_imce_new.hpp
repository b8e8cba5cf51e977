#pragma once

#include "dynamic/batch.hpp"

namespace parmce {

// The solver for each kind of clique that is maximal on one side only, indexed by that side.
// Cliques whose solver is null are not searched for.
struct Wanted {
  BySide<ParTtt*> holding{};   // Cliques that hold a changed edge.
  BySide<ParTtt*> subsumed{};  // Cliques of two or more vertices that hold no changed edge.
  BySide<ParTtt*> isolated{};

  void set(Side side, ParTtt& solver) { holding[side] = subsumed[side] = isolated[side] = &solver; }
};

// Finds all the wanted cliques in one parallel pass.
void par_imce_new(const Batch& batch, const Wanted& wanted);

}  // namespace parmce
