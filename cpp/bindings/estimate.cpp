#include "questions/estimate/estimate.hpp"

#include "bindings/fields.hpp"
#include "bindings/numbers.hpp"
#include "bindings/work/watched_run.hpp"
#include "questions/estimate/forecast.hpp"

namespace parmce {
namespace {

// The last interval that background work has given, for the Python thread.
class LatestInterval {
 public:
  void set(const Interval& interval) {
    const std::lock_guard lock(mutex_);
    interval_ = interval;
  }
  std::optional<Interval> get() const {
    const std::lock_guard lock(mutex_);
    return interval_;
  }

 private:
  mutable std::mutex mutex_;
  std::optional<Interval> interval_;
};

py::int_ whole(Amount value, double (*round)(double)) {
  if (value.exponent() < 64) return static_cast<Word>(round(value.to_double()));
  const auto leading = static_cast<Word>(std::ldexp(value.fraction(), 64));
  return py::int_(leading) << py::int_(value.exponent() - 64);
}

// Any clique that was met proves that there is one.
py::tuple whole_figures(const Interval& interval) {
  const Amount least = interval.estimate > 0 ? 1 : 0;
  return py::make_tuple(
      whole(std::max(interval.estimate, least), [](double x) { return std::round(x); }),
      whole(std::max(interval.low, least), [](double x) { return std::floor(x); }),
      whole(interval.high, [](double x) { return std::ceil(x); }));
}

py::tuple exact_figures(const BigCount& count) {
  const py::int_ value = to_int(count);
  return py::make_tuple(value, value, value);
}

py::object estimate(WatchedRun& watched, bool by_size, Word seed, const py::object& on_interval) {
  LatestInterval latest;
  const EstimateQuestion question{by_size, seed, [&](const Interval& next) { latest.set(next); }};
  const auto tick = [&] {
    const std::optional<Interval> interval = latest.get();
    if (interval && !on_interval.is_none()) on_interval(*whole_figures(*interval));
  };
  const Estimate found =
      watched.answer([&](const Run& run) { return estimate_cliques(run, question); }, tick);
  if (!found.exact && !found.total) return py::none();
  py::dict rows;
  if (!found.exact) {
    for (std::size_t size = 0; size < found.by_size.size(); ++size) {
      if (found.by_size[size].estimate > 0)
        rows[py::int_(size)] = whole_figures(found.by_size[size]);
    }
    return py::make_tuple(whole_figures(*found.total), rows);
  }
  for (std::size_t size = 0; by_size && size < found.exact->by_size.size(); ++size) {
    const BigCount& count = found.exact->by_size[size];
    if (!count.is_zero()) rows[py::int_(size)] = exact_figures(count);
  }
  return py::make_tuple(exact_figures(found.exact->total), rows);
}

// What the steps of a count, or without one of a listing, are spent on. Nothing if they cannot be
// forecast.
std::optional<Sampler::Work> work_of(const Search& search, std::optional<CountQuestion> count) {
  if (!count || search.method() == Method::kWeighed) return Sampler::Work::kListing;
  if (search.method() == Method::kAll && !count->visit) return std::nullopt;
  if (!count->visit) return Sampler::Work::kCountingByComponents;
  return is_by_members(count->by) ? Sampler::Work::kListing : Sampler::Work::kVisiting;
}

// Works on a thread of its own until it is dropped. If that fails, there is just no forecast.
class Forecast {
 public:
  Forecast(const std::shared_ptr<Search>& search, const std::vector<std::string>& halves,
           const std::optional<std::pair<py::str, bool>>& count) {
    std::optional<CountQuestion> question;
    if (count) question = {named<CountBy>(count->first), count->second};
    const std::optional<Sampler::Work> work = work_of(*search, question);
    if (!work) return;
    std::vector<Part> parts;
    parts.reserve(halves.size());
    for (const std::string& each : halves) parts.push_back(search->part(each));
    background_.emplace(1, stop_, [this, search, parts, work = *work] {
      forecast_steps(
          *search, parts, work, [this](const Interval& next) { latest_.set(next); }, stop_);
    });
  }

  std::optional<std::tuple<double, double, double>> steps() const {
    const std::optional<Interval> interval = latest_.get();
    if (!interval) return std::nullopt;
    const auto capped = [](Amount steps) { return std::min(steps.to_double(), 1e300); };
    return std::tuple(capped(interval->estimate), capped(interval->low), capped(interval->high));
  }

  void close() { background_.reset(); }

 private:
  LatestInterval latest_;
  StopFlag stop_;
  std::optional<BackgroundWork> background_;  // Last, so that it ends before what it uses does.
};

}  // namespace

void bind_estimate(py::module_ module) {
  module.def("estimate", &estimate);
  py::classh<Forecast>(module, "Forecast")
      .def(py::init<const std::shared_ptr<Search>&, const std::vector<std::string>&,
                    const std::optional<std::pair<py::str, bool>>&>())
      .def("steps", &Forecast::steps)
      .def("close", &Forecast::close);
}

}  // namespace parmce
