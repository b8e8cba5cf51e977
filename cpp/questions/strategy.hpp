#pragma once

#include "questions/count/count.hpp"

namespace parmce {

// What carries out a method: one function that lists its cliques, and one that counts them.
struct Strategy {
  void (*send)(const Run& run, CliqueSink& sink);
  Counts (*count)(const Run& run, const CountQuestion& question);
};

Strategy strategy_for(Method method);

// Gives `sink` the run's cliques, and leaves `sink.finish()` to the caller.
inline void send_cliques(const Run& run, CliqueSink& sink) {
  strategy_for(run.search.method()).send(run, sink);
}

}  // namespace parmce
