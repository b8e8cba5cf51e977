#pragma once

#include "questions/estimate/interval.hpp"

namespace parmce {

// Estimates the steps that some parts of a search will take, by sweeps that run beside the search
// itself. After the first few sweeps it calls `on_interval` for each, and it returns once the
// interval is narrow. In time it rests between sweeps, so that a long search loses little to it.
//
// For a listing of all cliques, a step is a clique. Searches for ties or by co-components get no
// forecast.
void forecast_steps(const Search& search, const std::vector<Part>& parts, Sampler::Work work,
                    const std::function<void(const Interval&)>& on_interval, const StopFlag& stop);

}  // namespace parmce
