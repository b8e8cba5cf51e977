// Listings that need only a few cliques, which the search for the best can give without the rest.
#pragma once

#include "questions/list.hpp"

namespace parmce {

// Returns nothing, and sends nothing, if the cliques must be listed as usual. Like a listing, it
// may throw LimitExceeded.
std::optional<Ending> send_few_cliques(const Run& run, const ListQuestion& question,
                                       CliqueSink& sink);

}  // namespace parmce
