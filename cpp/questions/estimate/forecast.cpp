#include "questions/estimate/forecast.hpp"

#include <thread>

#include "base/stopwatch.hpp"
#include "questions/all/all.hpp"

namespace parmce {
namespace {

constexpr std::size_t kSweepsForEvidence = 8;
constexpr std::size_t kSweepsToBeSure = 48;
constexpr std::size_t kNarrowest = 4;
constexpr std::size_t kWidest = 64;
constexpr std::size_t kRootsPerWidth = 4;
constexpr double kSureEnough = 0.1;
// The forecast runs without rest until the ends of its interval are within a factor of
// kUsefulSpread, or for kMostEagerSeconds. After that it runs for only kLaterShare of the time.
constexpr double kUsefulSpread = 3;
constexpr double kMostEagerSeconds = 60;
constexpr double kLaterShare = 0.05;

// All cliques can be counted far sooner than listed.
Interval count_of_all(const Search& search, const std::vector<Part>& parts, const StopFlag& stop) {
  Amount cliques = 0;
  for (const Part& part : parts) {
    const BigCount count = count_all({search, part, nullptr, stop}, CountBy::kTotal).total;
    cliques += std::min(count.approximate(), std::numeric_limits<double>::max());
  }
  return {cliques, cliques, cliques};
}

}  // namespace

void forecast_steps(const Search& search, const std::vector<Part>& parts, Sampler::Work work,
                    const std::function<void(const Interval&)>& on_interval, const StopFlag& stop) {
  if (search.method() == Method::kTies || search.method() == Method::kCoComponents) return;
  if (search.method() == Method::kAll) return on_interval(count_of_all(search, parts, stop));
  const std::unique_ptr<Search> ranked = search.is_ranked() ? nullptr : search.ranked(stop);
  const Search& sampled = ranked ? *ranked : search;
  std::vector<PartWork> works;
  std::vector<Piece> pieces;
  for (const Part& part : parts) {
    const std::vector<Piece> own = part.is_whole()
                                       ? all_roots(sampled.graph())
                                       : works.emplace_back(sampled.work_of(part, stop)).pieces();
    pieces.insert(pieces.end(), own.begin(), own.end());
  }
  Sampler sampler(sampled, std::exchange(pieces, std::vector<Piece>()), work);

  std::mt19937_64 random;  // NOLINT(bugprone-random-generator-seed): forecasts should repeat.
  std::vector<SweepResult> sweeps;
  const Stopwatch age;
  double eager_seconds = kMostEagerSeconds;
  for (double worked = 0;;) {
    while (worked > eager_seconds + kLaterShare * age.seconds()) {
      stop.check();
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    const Stopwatch stopwatch;
    const std::size_t width = std::min(kNarrowest + sweeps.size() / 2, kWidest);
    const RootSample root_sample = sampler.sample_roots(kRootsPerWidth * width, random, stop);
    const Amount steps =
        root_sample.counted.steps + sampler.sweep(root_sample, width, random, stop).steps;
    sweeps.push_back({width, {{}, 0, steps}});
    worked += stopwatch.seconds();
    if (sweeps.size() < kSweepsForEvidence) continue;
    const Interval interval =
        interval_of(sweeps, [](const SampleTotals& totals) { return totals.steps; });
    on_interval(interval);
    if (sweeps.size() >= 2 * kSweepsForEvidence && interval.high <= kUsefulSpread * interval.low) {
      eager_seconds = std::min(eager_seconds, worked);
    }
    if (sweeps.size() >= kSweepsToBeSure && interval.is_within(kSureEnough)) return;
  }
}

}  // namespace parmce
