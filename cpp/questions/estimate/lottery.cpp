#include "questions/estimate/lottery.hpp"

#include <numeric>

namespace parmce {
namespace {

// Most chances follow how many nodes a ticket stands for, and not its outlook. That ignores the
// excluded vertices, so on real graphs the nodes that promise most are often the emptiest, and
// would crowd out the rest. These shares guard against the opposite, and against missing a size.
constexpr double kShareByOutlook = 0.15;
constexpr double kShareBySize = 0.1;
constexpr double kTrustInOutlook = 0.5;

std::size_t size_class(const Ticket& ticket) {
  return static_cast<std::size_t>(2 * std::sqrt(ticket.outlook.mean_size));
}

// Adds `total` to the chances, in equal parts for each class, and within one as `log_promise` says.
template <class ClassOf, class LogPromise>
void share_out(double total, const std::vector<Ticket>& tickets, const ClassOf& class_of,
               const LogPromise& log_promise, std::vector<double>& chances) {
  struct Class {
    double most = -1;
    double sum = 0;
  };
  std::vector<Class> classes;
  for (const Ticket& ticket : tickets) {
    classes.resize(std::max(classes.size(), class_of(ticket) + 1));
    double& most = classes[class_of(ticket)].most;
    most = std::max(most, log_promise(ticket));
  }
  std::vector<double> promises;
  promises.reserve(tickets.size());
  for (const Ticket& ticket : tickets) {
    Class& own = classes[class_of(ticket)];
    own.sum += promises.emplace_back(std::exp(log_promise(ticket) - own.most));
  }
  total /= static_cast<double>(std::ranges::count_if(classes, &Class::sum));
  for (std::size_t i = 0; i < tickets.size(); ++i) {
    chances[i] += total * promises[i] / classes[class_of(tickets[i])].sum;
  }
}

}  // namespace

Lottery::Lottery(std::vector<Ticket> tickets) : tickets_(std::move(tickets)), ends_(size()) {
  if (tickets_.empty()) return;
  std::ranges::sort(tickets_, {}, [](const Ticket& ticket) {
    return std::tuple(ticket.outlook.log_cliques, ticket.parent, ticket.branch);
  });
  const auto one_class = [](const Ticket& /*ticket*/) { return std::size_t{0}; };
  const auto by_number = [](const Ticket& ticket) { return ticket.log_multiplicity; };
  const auto by_outlook = [](const Ticket& ticket) {
    return ticket.log_multiplicity + kTrustInOutlook * ticket.outlook.log_cliques;
  };
  share_out(1 - kShareByOutlook - kShareBySize, tickets_, one_class, by_number, ends_);
  share_out(kShareByOutlook, tickets_, one_class, by_outlook, ends_);
  share_out(kShareBySize, tickets_, size_class, by_number, ends_);
  std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
}

void Lottery::draw(std::size_t count, double offset, std::vector<Ticket>& drawn) const {
  if (size() <= count) {
    drawn.insert(drawn.end(), tickets_.begin(), tickets_.end());
    return;
  }
  const auto draws = static_cast<double>(count);
  std::size_t last = size();
  for (std::size_t k = 0; k < count; ++k) {
    const double point = (static_cast<double>(k) + offset) / draws;
    const std::size_t i = std::upper_bound(ends_.begin(), ends_.end() - 1, point) - ends_.begin();
    if (i == std::exchange(last, i)) continue;
    const double chance = draws * (ends_[i] - (i == 0 ? 0 : ends_[i - 1]));
    drawn.push_back(tickets_[i]);
    if (chance < 1) drawn.back().log_multiplicity -= std::log(chance);
  }
}

}  // namespace parmce
