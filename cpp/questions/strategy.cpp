#include "questions/strategy.hpp"

#include <stdexcept>

#include "questions/all/all.hpp"
#include "questions/best/ties.hpp"
#include "questions/cocomponents/cocomponents.hpp"
#include "search/par_ttt.hpp"

namespace parmce {
namespace {

void send_maximal(const Run& run, CliqueSink& sink) {
  ParTtt solver(run.search.kernel_settings(Report::kCliques, &sink));
  run.solve(solver, &sink);
}

void send_weighed(const Run& run, CliqueSink& sink) {
  WeightFilter filter(sink, run.search.weights(), run.search.best_weight());
  send_maximal(run, filter);
}

}  // namespace

Strategy strategy_for(Method method) {
  switch (method) {
    case Method::kMaximal:
      return {send_maximal, count_maximal};
    case Method::kWeighed:
      return {send_weighed, count_by_listing};
    case Method::kTies:
      return {send_ties, count_ties};
    case Method::kCoComponents:
      return {send_product, count_cocomponents};
    case Method::kAll:
      return {send_all, count_all_cliques};
  }
  throw std::invalid_argument("no such method");
}

}  // namespace parmce
