#include "stream/output/change_lists.hpp"

namespace parmce {
namespace {

// Holds one batch's change.
class BothSides final : public BatchSink {
 public:
  void begin(Side side) override { current_ = side == Side::kBefore ? gone.get() : added.get(); }
  void take(const CliqueFamily& family) override { current_->take(family); }
  bool end_batch(const BatchReport& /*report*/) override { return false; }

  std::unique_ptr<CliqueList> gone = std::make_unique<CliqueList>();
  std::unique_ptr<CliqueList> added = std::make_unique<CliqueList>();

 private:
  CliqueList* current_ = nullptr;
};

}  // namespace

CliqueChange ChangeLists::run(const StopFlag& stop) {
  BothSides sides;
  stream_.run(sides, stop);
  CliqueChange change{sides.added->cliques(),
                      sides.gone->cliques(),
                      {},
                      {std::move(sides.added), std::move(sides.gone)}};
  std::vector<Vertex>& members = change.members;
  place_.resize(stream_.graph().numbers());
  for (const auto* side : {&change.new_cliques, &change.gone_cliques}) {
    for (const auto clique : *side) {
      stop.check();
      for (const Vertex v : clique) {
        if (place_[v] < members.size() && members[place_[v]] == v) continue;
        place_[v] = members.size();
        members.push_back(v);
      }
    }
  }
  return change;
}

void ChangeLists::sort_members(CliqueChange& change, std::span<const Vertex> order,
                               void (*tick)()) {
  for (std::size_t i = 0; i < order.size(); ++i) place_[change.members[order[i]]] = i;
  for (const auto* side : {&change.new_cliques, &change.gone_cliques}) {
    for (const auto clique : *side) {
      tick();
      std::ranges::sort(clique, {}, [&](Vertex v) { return place_[v]; });
    }
  }
}

}  // namespace parmce
