// The optimum of a query.
//
// Idea     Branch and bound ignores the size bounds, since the heaviest clique of all usually meets
//          them. Only if it does not are the maximal cliques within the bounds listed and weighed.
#include "questions/best/optimum.hpp"

#include "best/best_search.hpp"
#include "questions/best/ties.hpp"
#include "search/par_ttt.hpp"

namespace parmce {
namespace {

void search_best(BestSearch& best, const RankedGraph& graph, bool in_complement,
                 const VertexWeights& weights, Incumbent& incumbent) {
  if (!in_complement) return best.in_graph(graph, weights, incumbent);
  if (graph.names.empty()) return best.in_complement(*graph.neighbors, weights, incumbent);
  const auto lift = [&](auto clique) { return named_clique({}, clique, graph.names); };
  LiftedIncumbent named(incumbent, 0, lift, true);
  best.in_complement(*graph.neighbors, weights.among(graph.names), named);
}

// The incumbent over cliques of any size. It extends each clique to a maximal one, and offers that
// to `best` if the query allows its size.
class OverallIncumbent final : public StoredIncumbent {
 public:
  OverallIncumbent(const Search& search, BestSoFar& best) : search_(search), best_(best) {}

  void take(std::span<const Vertex> clique, Weight weight) override {
    if (weight < threshold()) return;
    const Clique maximal = search_.surroundings().extended(search_.with_containing(clique));
    weight = search_.weights().sum(maximal);
    StoredIncumbent::take(maximal, weight);
    if (search_.query().allows_size(maximal.size())) best_.offer(maximal, weight);
  }
  void tighten_bound(Weight most) override { best_.tighten_bound(std::max(most, threshold() - 1)); }

 private:
  const Search& search_;
  BestSoFar& best_;
};

// Finds the heaviest of the maximal cliques that it is sent. After each improvement it raises the
// solver's minimum size to the fewest members that a heavier clique needs.
class HeaviestSink final : public CliqueSink {
 public:
  struct OptimumReached : std::exception {};

  HeaviestSink(const Search& search, Weight most, BestSoFar& best)
      : search_(search), most_(most), best_(best) {}

  void take(const CliqueFamily& family) override {
    std::pair<Weight, Word> heaviest = {-1, 0};
    weigh_each(family, search_.weights(), [&](Word choice, Weight weight) {
      heaviest = std::max(heaviest, {weight, choice});
    });
    if (heaviest.first < threshold_.get()) return;
    Clique clique;
    Clique shared;
    family.sorted(shared).append_members(heaviest.second, clique);
    threshold_.raise_to(heaviest.first + 1);
    best_.offer(clique, heaviest.first);
    const std::size_t members = search_.weights().fewest_members(heaviest.first + 1);
    if (heaviest.first == most_ || members > search_.query().max_size) throw OptimumReached();
    solver->raise_min_size(members);
  }

  Solver* solver = nullptr;

 private:
  const Search& search_;
  Weight most_;
  BestSoFar& best_;
  RisingWeight threshold_{0};
};

// For when the heaviest clique is outside the size bounds. Branch and bound does not know which
// cliques are maximal, so this lists them with ParTtt. No clique is heavier than `most`.
void search_maximal_cliques(const Search& search, Weight most, BestSoFar& best,
                            const StopFlag& stop) {
  Query query = search.query();
  query.largest = query.heaviest = false;
  query.shard = {1, 1};
  const Search maximal(search.whole_graph(), query, {.tuning = search.tuning(), .in_parts = true},
                       stop);
  HeaviestSink sink(search, most, best);
  ParTtt solver(maximal.kernel_settings(Report::kCliques, &sink));
  sink.solver = &solver;
  try {
    Run{maximal, Part(), nullptr, stop}.solve(solver);
  } catch (const HeaviestSink::OptimumReached&) {
    return;
  }
}

// A cheap test for a second optimum: swap one member for an outsider of the same weight.
bool has_equal_swap(const Search& search, const Clique& certificate) {
  const Query& query = search.query();
  for (const auto& [out, in] : search.surroundings().swaps(certificate)) {
    if (search.weights()[out] != search.weights()[in]) continue;
    if (std::ranges::binary_search(query.containing, out)) continue;
    if (!search.weights().has_zeros()) return true;
    Clique second = certificate;
    *std::ranges::find(second, out) = in;
    return query.allows_size(search.surroundings().extended(second).size());
  }
  return false;
}

}  // namespace

Clique find_clique(const RankedGraph& graph, bool in_complement, const VertexWeights& weights,
                   Weight least, const Tuning& tuning, const StopFlag& stop) {
  struct FirstToReach final : StoredIncumbent {
    FirstToReach(Weight least, const StopFlag& stop) : StoredIncumbent(least), enough(&stop) {}
    void take(std::span<const Vertex> clique, Weight weight) override {
      if (weight < threshold()) return;
      StoredIncumbent::take(clique, weight);
      enough.request();
    }
    StopFlag enough;
  } first(least, stop);
  try {
    BestSearch searcher(tuning, first.enough);
    if (graph.size() != 0) search_best(searcher, graph, in_complement, weights, first);
  } catch (const Stopped&) {
    stop.check();
  }
  return first.clique();
}

Optimum find_optimum(const Search& search, BestSoFar& best, const StopFlag& stop) {
  const RankedGraph& graph = search.graph();
  const Query& query = search.query();
  Weight total = 0;
  for (Vertex v = 0; v < graph.size(); ++v) total += search.weights()[graph.name(v)];
  best.tighten_bound(total);
  if (graph.size() == 0) return {};

  OverallIncumbent overall(search, best);
  BestSearch searcher(search.tuning(), stop);
  searcher.will_be_stopped = search.has_time_limit();
  search_best(searcher, graph, search.is_unbuilt_complement(), search.weights(), overall);
  const Weight most = overall.threshold() - 1;
  best.tighten_bound(most);
  const bool none_is_large_enough = search.weights().are_all_one() && most < query.min_size;
  if (best.figures().first != most && !none_is_large_enough) {
    search_maximal_cliques(search, most, best, stop);
  }
  const std::optional<Weight> found = best.figures().first;
  if (!found) return {};
  best.tighten_bound(*found);
  return {found, *found == most};
}

// Perturbs the weights: all are scaled up, and each vertex outside the certificate gets 1 more,
// which is too little to outweigh a real difference. A clique then beats the certificate only if it
// is another optimum.
SecondOptimum find_second_optimum(const Search& search, const StopFlag& stop) {
  const Clique& certificate = search.certificate();
  if (has_equal_swap(search, certificate)) return SecondOptimum::kExists;

  const VertexWeights& weights = search.weights();
  const Weight scale = 1 + (weights.are_all_one() ? certificate.size() : search.vertex_count());
  std::vector<Weight> perturbed(search.vertex_count());
  Weight total = 0;
  for (Vertex v = 0; v < perturbed.size(); ++v) total += weights[v] + 1;
  if (total >= kWeightLimit / scale) return SecondOptimum::kUnknown;
  for (Vertex v = 0; v < perturbed.size(); ++v) perturbed[v] = scale * weights[v] + 1;
  for (const Vertex v : certificate) --perturbed[v];

  const Clique second = find_clique(search.graph(), search.is_unbuilt_complement(),
                                    VertexWeights(std::move(perturbed)),
                                    scale * weights.sum(certificate) + 1, search.tuning(), stop);
  if (second.empty()) return SecondOptimum::kNone;
  const Clique maximal = search.surroundings().extended(search.with_containing(second));
  return search.query().allows_size(maximal.size()) ? SecondOptimum::kExists
                                                    : SecondOptimum::kUnknown;
}

}  // namespace parmce
