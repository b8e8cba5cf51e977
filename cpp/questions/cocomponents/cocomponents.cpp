#include "questions/cocomponents/cocomponents.hpp"

#include "base/threads/parallel.hpp"
#include "graph/complement.hpp"

namespace parmce {

CoComponents::CoComponents(const Run& run)
    : run_(run), components_(run.search.components()), names_(components_) {
  const RankedGraph& graph = run.search.graph();
  for (Vertex& v : names_.targets) v = graph.name(v);
  for (Vertex i = 0; i < components_.size(); ++i) {
    check_complement_fits(*graph.neighbors, components_[i]);
    components_.degree(i) == 1 ? isolated_.push_back(names_[i][0]) : nontrivial_.push_back(i);
  }
}

void CoComponents::ask(std::size_t i, const std::function<void(const Run&)>& ask) const {
  const Search& whole = run_.search;
  const auto graph = std::make_shared<Graph>(
      Graph{complement_of(*whole.graph().neighbors, components_[nontrivial_[i]], run_.stop)});
  Query query;
  query.largest = whole.query().largest;
  query.heaviest = whole.query().heaviest;
  query.vertex_weights = std::make_shared<VertexWeights>(whole.weights().among(names(i)));
  query.algorithm = Algorithm::kParTtt;  // It is dense, so a ranking would gain nothing.
  const Search search(graph, query, {.tuning = whole.tuning()}, run_.stop);
  ask({search, Part(), run_.observer, run_.stop});
}

// Large co-components run one at a time, so that they need not fit in memory together.
void CoComponents::ask_each(const std::function<void(std::size_t, const Run&)>& ask_one) const {
  constexpr std::size_t kLargeCoComponent = 1024;
  const auto ask_if = [&](std::size_t i, bool large) {
    run_.stop.check();
    if ((names(i).size() > kLargeCoComponent) != large) return;
    undisturbed([&] { ask(i, [&](const Run& run) { ask_one(i, run); }); });
  };
  parallel_tasks(size(), [&](std::size_t i) { ask_if(i, false); });
  for (std::size_t i = 0; i < size(); ++i) ask_if(i, true);
}

}  // namespace parmce
