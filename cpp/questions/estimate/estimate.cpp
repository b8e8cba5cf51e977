#include "questions/estimate/estimate.hpp"

#include <map>

#include "base/threads/parallel.hpp"
#include "questions/progress.hpp"

namespace parmce {
namespace {

// The relative half-width of a narrow interval. It leaves room for rounding outwards, within the
// 10% that users are promised.
constexpr double kPrecision = 0.098;
// Narrow sweeps give a first answer soon, but are so skewed that they would spoil a later one. So
// each round's sweeps are twice as wide as the last round's, up to a limit, and only the widest are
// averaged.
constexpr std::size_t kSweepsPerRound = 16;
constexpr std::size_t kFirstWidth = 8;
constexpr std::size_t kMostDoublings = 4;
// The widest sweep that is averaged is at most this many times as wide as the narrowest.
constexpr std::size_t kMostWidthRatio = 4;
// Fewer sweeps than this can look precise only because they have missed the rare, large subtrees.
constexpr std::size_t kFewestSweeps = 4 * kSweepsPerRound;
constexpr double kNegligible = 1000;
constexpr std::size_t kSweepsBetweenChecks = 8;
constexpr std::size_t kSweepsBeforeFullCount = 2 * kSweepsPerRound;
constexpr std::int64_t kFirstTryDivisor = 16;
constexpr std::size_t kFewestRoughSweeps = 2;
constexpr std::size_t kRoughSweeps = 16;
constexpr std::size_t kRoughRootsPerClass = 4;

std::size_t width_of(std::size_t sweep) {
  return kFirstWidth << std::min(sweep / kSweepsPerRound, kMostDoublings);
}

std::mt19937_64 generator(Word seed, Word stream) {
  std::seed_seq mixed{seed & 0xffffffff, seed >> 32, stream};
  return std::mt19937_64(mixed);
}

std::optional<Counts> try_to_count(const Run& run, bool by_size, std::int64_t steps) {
  if (steps <= 0) return std::nullopt;
  StepBudget budget(steps, run.stop);
  try {
    Counts counts = count_cliques({run.search, run.part, &budget, budget.stop},
                                  {by_size ? CountBy::kSize : CountBy::kTotal, false, true});
    if (!budget.is_spent()) return counts;
  } catch (const Stopped&) {
    run.stop.check();
  }
  return std::nullopt;
}

// If the sweeps have met a size only a few times, or never, they may have missed far more cliques
// of that size. So its upper bound is raised to that of the nearest sizes that they did meet.
void widen_rare_sizes(std::vector<Interval>& sizes) {
  constexpr std::size_t kNeighbors = 2;  // On each side.
  std::vector<std::pair<std::size_t, Amount>> met;
  for (std::size_t size = 0; size < sizes.size(); ++size) {
    if (sizes[size].estimate > 0) met.emplace_back(size, sizes[size].high);
  }
  for (std::size_t size = 0, next = 0; size < sizes.size(); ++size) {
    while (next < met.size() && met[next].first < size) ++next;
    if (!sizes[size].is_rare()) continue;
    Amount& high = sizes[size].high;
    const std::size_t end = std::min(met.size(), next + kNeighbors + 1);
    for (std::size_t i = next - std::min(next, kNeighbors); i < end; ++i) {
      high = std::max(high, met[i].second);
    }
  }
}

class Estimator {
 public:
  Estimator(const Search& search, const EstimateQuestion& question)
      : question_(question), sampler_(search, all_roots(search.graph()), Sampler::Work::kNone) {}

  // Runs sweeps in parallel until the interval is narrow, or there are `most` of them. Results are
  // used in the order that the sweeps started, so that quick sweeps are not favoured and the
  // threads do not affect the estimate.
  void sample(std::size_t most, const StopFlag& stop) {
    if (!root_sample_) {
      // Sampling all the roots may outlast the time limit, so have a rough answer first.
      sample_roughly(kFewestRoughSweeps, stop);
      std::mt19937_64 unused = generator(0, 0);
      root_sample_ = sampler_.sample_roots(kNoVertex, unused, stop);
    }
    StopFlag enough(&stop);
    std::atomic<std::size_t> next = sweeps_.size();
    std::map<std::size_t, SweepResult> early;
    std::mutex mutex;
    const auto work = [&](std::size_t /*thread*/) {
      for (std::size_t i = next++; i < most; i = next++) {
        enough.check();
        std::mt19937_64 random = generator(question_.seed, i);
        SweepResult result{width_of(i), sampler_.sweep(*root_sample_, width_of(i), random, enough)};
        const std::lock_guard lock(mutex);
        early.emplace(i, std::move(result));
        while (!is_narrow_ && early.contains(sweeps_.size())) {
          add(std::move(early.extract(sweeps_.size()).mapped()));
        }
        if (is_narrow_) enough.request();
      }
    };
    try {
      if (!is_narrow_) parallel_tasks(std::min(thread_count(), Sampler::kSweepsAtOnce), work);
    } catch (const Stopped&) {
      if (!is_narrow_) throw;
    }
  }

  // Rough sweeps each sample a few roots of their own, so they need not wait for `root_sample_`.
  void sample_roughly(std::size_t most, const StopFlag& stop) {
    while (rough_sweeps_.size() < most) {
      std::mt19937_64 random = generator(question_.seed, rough_sweeps_.size());
      const RootSample root_sample = sampler_.sample_roots(kRoughRootsPerClass, random, stop);
      SampleTotals totals = sampler_.sweep(root_sample, 1, random, stop);
      has_roughly_met_clique_ |= totals.cliques > 0;
      totals.add(root_sample.counted);
      rough_sweeps_.push_back({1, std::move(totals)});
    }
  }

  // Called at the deadline. If there are too few full sweeps, it falls back on the rough ones, and
  // runs more of those until `stop`.
  void wind_up(const StopFlag& stop) {
    if (sweeps_.size() >= kRoughSweeps / 2) return;
    try {
      sample_roughly(kRoughSweeps, stop);
    } catch (const Stopped&) {  // NOLINT(bugprone-empty-catch): those so far must do.
    }
    root_sample_.reset();
    sweeps_ = rough_sweeps_;
    has_met_clique_ = has_roughly_met_clique_;
  }

  Estimate estimate() const {
    if (sweeps_.size() < kFewestRoughSweeps || lacks_evidence()) return {};
    Estimate answer{std::nullopt, swept().plus(counted().cliques), {}};
    std::size_t sizes = counted().by_size.size();
    for (const SweepResult& sweep : sweeps_) sizes = std::max(sizes, sweep.totals.by_size.size());
    if (!question_.by_size) return answer;
    for (std::size_t size = 0; size < sizes; ++size) {
      const auto of_size = [size](const SampleTotals& totals) { return totals.of_size(size); };
      answer.by_size.push_back(interval(of_size));
    }
    widen_rare_sizes(answer.by_size);
    const SampleTotals known = counted();
    for (std::size_t size = 0; size < sizes; ++size) {
      answer.by_size[size] = answer.by_size[size].plus(known.of_size(size));
    }
    return answer;
  }

 private:
  SampleTotals counted() const { return root_sample_ ? root_sample_->counted : SampleTotals(); }

  std::span<const SweepResult> widest_sweeps() const {
    const std::size_t least = sweeps_.back().width / kMostWidthRatio;
    return {std::ranges::lower_bound(sweeps_, least, {}, &SweepResult::width), sweeps_.end()};
  }

  // Sweeps that have met no clique prove nothing, unless every root was small enough to count
  // exactly.
  bool lacks_evidence() const {
    if (has_met_clique_) return false;
    if (root_sample_) return !root_sample_->roots.empty();
    return sampler_.has_large_pieces() || swept().estimate == 0;
  }

  template <class Value>
  Interval interval(const Value& value) const {
    Interval found = interval_of(widest_sweeps(), value);
    // Rough sweeps are so skewed that the truth lay above the usual interval in up to a third of
    // runs. So the ratio of the upper bound to the estimate is squared.
    if (!root_sample_ && found.estimate > 0) found.high = found.high * found.high / found.estimate;
    return found;
  }

  Interval swept() const {
    return interval([](const SampleTotals& totals) { return totals.cliques; });
  }

  void add(SweepResult result) {
    has_met_clique_ |= result.totals.cliques > 0;
    sweeps_.push_back(std::move(result));
    if (lacks_evidence()) return;
    // Check the interval ever more rarely, since each check reads all the sweeps.
    const std::size_t count = sweeps_.size();
    if (count % std::max(kSweepsBetweenChecks, std::bit_floor(count) / 16) != 0) return;
    const Interval sampled = swept();
    const Interval total = sampled.plus(counted().cliques);
    if (question_.on_interval) question_.on_interval(total);
    // The exactly counted roots can make the total look precise while the sampled part is still a
    // wild guess. So that part must be well sampled, or negligible.
    const bool is_settled = !sampled.is_rare() || kNegligible * sampled.high <= total.estimate;
    is_narrow_ = count >= kFewestSweeps && is_settled && total.is_within(kPrecision);
  }

  const EstimateQuestion& question_;
  Sampler sampler_;
  std::optional<RootSample> root_sample_;
  std::vector<SweepResult> sweeps_;
  std::vector<SweepResult> rough_sweeps_;
  bool has_met_clique_ = false;
  bool has_roughly_met_clique_ = false;
  bool is_narrow_ = false;
};

}  // namespace

Estimate estimate_cliques(const Run& run, const EstimateQuestion& question) {
  const Search& search = run.search;
  const std::int64_t steps = search.tuning().exact_steps;
  const StopFlag stop(&run.stop, &run.deadline->passed);
  const Run timed{search, run.part, nullptr, stop};
  std::unique_ptr<Search> ranked;
  std::optional<Estimator> estimator;
  const auto start = [&]() -> Estimator& {
    if (estimator) return *estimator;
    const bool will_do = search.is_ranked() && search.query().ranking != Ranking::kTriangles;
    if (!will_do) ranked = search.ranked(run.stop);
    return estimator.emplace(will_do ? search : *ranked, question);
  };
  // Some sampling comes between a short try at counting and a long one, so that a deadline finds
  // something to show. A search by co-components gets the long try at once, since sampling needs
  // the whole complement, which may be too large to build.
  const bool has_cocomponents = search.method() == Method::kCoComponents;
  try {
    auto exact =
        try_to_count(timed, question.by_size, has_cocomponents ? steps : steps / kFirstTryDivisor);
    if (!exact && !has_cocomponents) {
      start().sample(kSweepsBeforeFullCount, stop);
      exact = try_to_count(timed, question.by_size, steps);
    }
    if (exact) return {std::move(exact), {}, {}};
    start().sample(~std::size_t{0}, stop);
  } catch (const Stopped&) {
    run.stop.check();
    start().wind_up(StopFlag(&run.stop, &run.deadline->overdue));
    run.stop.check();
  }
  return start().estimate();
}

}  // namespace parmce
