// The first of the best cliques in sorted order, without visiting the others.
//
// Idea     Decide the vertices in order. One is taken if some tie has it and agrees with all the
//          choices so far, which a branch and bound tells. The last tie that was found answers most
//          of these questions without a search.
#pragma once

#include "questions/run.hpp"

namespace parmce {

// Whether the search is one that `send_first_ties` can serve.
bool has_first_ties(const Run& run);

// Sends the first `count` ties in sorted order, or all if there are fewer.
void send_first_ties(const Run& run, std::uint64_t count, CliqueSink& sink);

}  // namespace parmce
