#include "questions/estimate/resampler.hpp"

#include <numeric>

namespace parmce {
namespace {

// Most of the probability is in proportion to a sample's weight alone. The node estimate ignores
// excluded vertices, so on real graphs the nodes that promise most are often the emptiest, and
// would crowd out the rest. One small share does follow the estimate, in case it is right, and
// another is spread over the clique sizes, so that none is missed.
constexpr double kShareByEstimate = 0.15;
constexpr double kShareBySize = 0.1;
// The power to which the estimated number of cliques is raised.
constexpr double kTrustInEstimate = 0.5;

std::size_t bucket_by_size(const WeightedSample& sample) {
  return static_cast<std::size_t>(2 * std::sqrt(sample.estimate.mean_size));
}

// Adds `total` to the probabilities: an equal part for each bucket that has a sample, and within a
// bucket in proportion to exp(log_score).
template <class BucketOf, class LogScore>
void add_probability(double total, const std::vector<WeightedSample>& samples,
                     const BucketOf& bucket_of, const LogScore& log_score,
                     std::vector<double>& probabilities) {
  struct Bucket {
    double most = -1;
    double sum = 0;
  };
  std::vector<Bucket> buckets;
  for (const WeightedSample& sample : samples) {
    buckets.resize(std::max(buckets.size(), bucket_of(sample) + 1));
    double& most = buckets[bucket_of(sample)].most;
    most = std::max(most, log_score(sample));
  }
  std::vector<double> scores;
  scores.reserve(samples.size());
  for (const WeightedSample& sample : samples) {
    Bucket& own = buckets[bucket_of(sample)];
    own.sum += scores.emplace_back(std::exp(log_score(sample) - own.most));
  }
  total /= static_cast<double>(std::ranges::count_if(buckets, &Bucket::sum));
  for (std::size_t i = 0; i < samples.size(); ++i) {
    probabilities[i] += total * scores[i] / buckets[bucket_of(samples[i])].sum;
  }
}

}  // namespace

SystematicResampler::SystematicResampler(std::vector<WeightedSample> samples)
    : samples_(std::move(samples)), cumulative_(size()) {
  if (samples_.empty()) return;
  std::ranges::sort(samples_, {}, [](const WeightedSample& sample) {
    return std::tuple(sample.estimate.log_cliques, sample.parent, sample.branch);
  });
  const auto one_bucket = [](const WeightedSample& /*sample*/) { return std::size_t{0}; };
  const auto by_weight = [](const WeightedSample& sample) { return sample.log_weight; };
  const auto by_estimate = [](const WeightedSample& sample) {
    return sample.log_weight + kTrustInEstimate * sample.estimate.log_cliques;
  };
  add_probability(1 - kShareByEstimate - kShareBySize, samples_, one_bucket, by_weight,
                  cumulative_);
  add_probability(kShareByEstimate, samples_, one_bucket, by_estimate, cumulative_);
  add_probability(kShareBySize, samples_, bucket_by_size, by_weight, cumulative_);
  std::partial_sum(cumulative_.begin(), cumulative_.end(), cumulative_.begin());
}

void SystematicResampler::draw(std::size_t count, double offset,
                               std::vector<WeightedSample>& drawn) const {
  if (size() <= count) {
    drawn.insert(drawn.end(), samples_.begin(), samples_.end());
    return;
  }
  const auto draws = static_cast<double>(count);
  std::size_t last = size();
  for (std::size_t k = 0; k < count; ++k) {
    const double point = (static_cast<double>(k) + offset) / draws;
    const std::size_t i =
        std::upper_bound(cumulative_.begin(), cumulative_.end() - 1, point) - cumulative_.begin();
    if (i == std::exchange(last, i)) continue;
    const double expected_draws = draws * (cumulative_[i] - (i == 0 ? 0 : cumulative_[i - 1]));
    drawn.push_back(samples_[i]);
    if (expected_draws < 1) drawn.back().log_weight -= std::log(expected_draws);
  }
}

}  // namespace parmce
