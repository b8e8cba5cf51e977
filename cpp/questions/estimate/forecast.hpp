#pragma once

#include "questions/estimate/interval.hpp"

namespace parmce {

// Estimates the steps that some parts of a search will take, beside the search itself. It calls
// `on_interval` whenever it has evidence, and returns once it is sure enough. It rests more and
// more between sweeps, so that a long search loses little to it. For a listing of all cliques,
// a step is a clique.
void forecast_steps(const Search& search, const std::vector<Part>& parts, Sampler::Work work,
                    const std::function<void(const Interval&)>& on_interval, const StopFlag& stop);

}  // namespace parmce
