#include "stream/output/change_lists.hpp"

#include "base/stopwatch.hpp"
#include "base/threads/arena.hpp"

namespace parmce {
namespace {

// A brief try wastes no more than a few times what starting a thread would cost.
constexpr double kBriefSeconds = 0.0005;
constexpr std::size_t kBriefRows = 128;

// Holds one batch's change, unless that takes longer than `seconds`.
class BothSides final : public BatchSink {
 public:
  explicit BothSides(double seconds) : seconds_(seconds) {}

  void begin_batch(std::uint64_t /*number*/) override {}
  void begin(Side side) override { current_ = side == Side::kBefore ? gone.get() : added.get(); }
  void take(const CliqueFamily& family) override { current_->take(family); }
  void tick() override {
    if (stopwatch_.seconds() > seconds_) throw Stopped();
  }
  bool end_batch(const BatchReport& /*report*/) override { return false; }

  std::unique_ptr<CliqueList> gone = std::make_unique<CliqueList>();
  std::unique_ptr<CliqueList> added = std::make_unique<CliqueList>();

 private:
  CliqueList* current_ = nullptr;
  double seconds_;
  Stopwatch stopwatch_;
};

}  // namespace

bool ChangeLists::try_briefly() {
  // A batch that is given up leaves a store stale.
  const StreamQuery& query = stream_.query();
  const std::size_t rows = std::min(query.batch_rows, stream_.waiting_rows());
  if (query.subsumed == Subsumed::kStore || rows > kBriefRows) return false;
  const std::uint64_t batches = stream_.batches();
  try {
    run_in_arena(1, [&] { run_for(kBriefSeconds, StopFlag()); });
  } catch (const Stopped&) {
    stream_.keep(batches);
    return false;
  }
  return true;
}

void ChangeLists::run_for(double seconds, const StopFlag& stop) {
  BothSides sides(seconds);
  stream_.run(/*close=*/true, sides, stop);
  change_ = {sides.added->cliques(),
             sides.gone->cliques(),
             {std::move(sides.added), std::move(sides.gone)}};
  members_.clear();
  place_.resize(stream_.graph().numbers());
  for (const auto* side : {&change_.new_cliques, &change_.gone_cliques}) {
    for (const auto clique : *side) {
      stop.check();
      for (const Vertex v : clique) {
        if (place_[v] < members_.size() && members_[place_[v]] == v) continue;
        place_[v] = members_.size();
        members_.push_back(v);
      }
    }
  }
  std::ranges::sort(members_);
}

CliqueChange ChangeLists::take_change(const std::vector<Vertex>& order,
                                      const std::function<void()>& tick) {
  CliqueChange change = std::exchange(change_, {});
  for (std::size_t i = 0; i < order.size(); ++i) place_.at(order[i]) = i;
  for (const auto* side : {&change.new_cliques, &change.gone_cliques}) {
    for (const auto clique : *side) {
      tick();
      for (Vertex& v : clique) v = place_[v];
      std::ranges::sort(clique);
    }
  }
  return change;
}

}  // namespace parmce
