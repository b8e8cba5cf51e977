#include "questions/best/ties.hpp"

#include "base/threads/parallel.hpp"
#include "best/best_search.hpp"
#include "graph/complement.hpp"
#include "graph/subgraph.hpp"
#include "questions/joining_sink.hpp"
#include "questions/list.hpp"

namespace parmce {
namespace {

// Keeps the threshold at the optimum, and sends on each clique that reaches it.
class TieIncumbent final : public Incumbent {
 public:
  TieIncumbent(const Run& run, CliqueSink& sink)
      : Incumbent(true), search_(run.search), stop_(run.stop), sink_(sink) {}

  Weight threshold() const override { return search_.best_weight(); }

  // The search leaves out the vertices that weigh 0, and only those can extend an optimal clique.
  // Each maximal clique among them gives one tie.
  void take(std::span<const Vertex> clique, Weight /*weight*/) override {
    if (!search_.weights().has_zeros()) return send(clique);
    Clique members = search_.with_containing(clique);
    const std::vector<Vertex> joiners = search_.surroundings().joiners(members);
    if (joiners.size() > 1) return undisturbed([&] { send_extensions(members, joiners); });
    members.insert(members.end(), joiners.begin(), joiners.end());
    send(members);
  }

 private:
  void send(std::span<const Vertex> clique) {
    if (search_.query().allows_size(clique.size())) sink_.take(CliqueFamily::of(clique));
  }

  void send_extensions(const Clique& members, const std::vector<Vertex>& joiners) {
    const Query& outer = search_.query();
    if (members.size() >= outer.max_size) return;
    Query query;
    query.min_size = outer.min_size - std::min(outer.min_size, members.size());
    if (outer.max_size != kAnySize) query.max_size = outer.max_size - members.size();
    query.complement = outer.complement;
    const auto graph = std::make_shared<Graph>(
        Graph{induced_subgraph(search_.whole_graph()->neighbors, joiners, stop_)});
    const Search among(graph, query, {.tuning = search_.tuning()}, stop_);
    JoiningSink joined(sink_, members, joiners);
    send_cliques({among, Part(), nullptr, stop_}, joined);
  }

  const Search& search_;
  const StopFlag& stop_;
  CliqueSink& sink_;
};

}  // namespace

void send_ties(const Run& run, CliqueSink& sink) {
  const Search& search = run.search;
  TieIncumbent ties(run, sink);
  BestSearch best(search.tuning(), run.stop);
  best.observer = run.observer;
  best.sink = &sink;
  if (!run.part.is_whole()) {
    const PartWork work = search.work_of(run.part, run.stop);
    return best.in_pieces(search.graph(), work.pieces(), search.weights(), ties);
  }
  if (!search.is_unbuilt_complement()) return best.in_graph(search.graph(), search.weights(), ties);
  best.in_graph(complement_of(search.graph(), run.stop), search.weights(), ties);
}

}  // namespace parmce
