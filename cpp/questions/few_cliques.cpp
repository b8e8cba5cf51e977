#include "questions/few_cliques.hpp"

#include <mutex>

#include "base/errors.hpp"
#include "io/output/limit.hpp"
#include "questions/best/first_ties.hpp"
#include "questions/best/optimum.hpp"
#include "questions/progress.hpp"

namespace parmce {
namespace {

// Holds cliques up to so many members in all, and ignores the rest.
class FirstCliques final : public CliqueSink {
 public:
  explicit FirstCliques(std::size_t most_members) : room_(most_members) {}

  void take(const CliqueFamily& family) override {
    if (!has_all) return;
    const std::lock_guard lock(mutex_);
    const CliqueFamily sorted = family.sorted(shared_);
    for (const Word choice : family.choices) {
      sorted.append_members(choice, cliques.emplace_back());
      members_ += cliques.back().size();
    }
    if (members_ > room_) has_all = false;
  }

  std::vector<Clique> cliques;
  std::atomic<bool> has_all = true;

 private:
  std::size_t room_;
  std::size_t members_ = 0;
  std::mutex mutex_;
  Clique shared_;
};

// Whether the run has more than `most` cliques. `first` gets up to so many.
bool has_more_than(const Run& run, std::uint64_t most, FirstCliques& first) {
  LimitSink limited(first, most);
  try {
    send_cliques(run, limited);
  } catch (const LimitExceeded&) {
    return true;
  }
  return false;
}

bool has_second(const Run& run) {
  FirstCliques unused(0);
  return has_more_than(run, 1, unused);
}

SecondOptimum second_optimum(const Run& run) {
  const Search& search = run.search;
  const bool is_overall =
      search.best_weight() != 0 && search.optimum().value_or(Optimum()).is_overall;
  return is_overall ? find_second_optimum(search, run.stop) : SecondOptimum::kUnknown;
}

// Answers with the clique that proved the optimum, if no other is wanted or none exists.
std::optional<Ending> send_certificate_alone(const Run& run, const ListQuestion& question,
                                             CliqueSink& sink) {
  const Search& search = run.search;
  if (search.certificate().empty() || !run.part.is_whole()) return std::nullopt;
  if (question.limit != 1 || question.sort_folder) {
    // Listing the largest is as fast as ruling out a second, unless a complement must be built.
    const bool second_tells = !search.weights().are_all_one() || search.query().complement;
    if (!second_tells || second_optimum(run) != SecondOptimum::kNone) return std::nullopt;
    sink.take(CliqueFamily::of(search.certificate()));
    return Ending::kComplete;
  }
  sink.take(CliqueFamily::of(search.certificate()));
  if (!question.tells_of_more) return Ending::kEnough;
  sink.tick();  // The look for a second may be long.
  try {
    const SecondOptimum second = second_optimum(run);
    const bool has_more =
        second == SecondOptimum::kUnknown ? has_second(run) : second == SecondOptimum::kExists;
    return has_more ? Ending::kLimit : Ending::kComplete;
  } catch (const Error&) {  // It needs too large a complement, which the answer did not.
    return Ending::kEnough;
  }
}

// Ties may be far too many to sort. Where they are few, visiting them is faster than asking for
// each in turn.
bool send_sorted_ties(const Run& run, const ListQuestion& question, CliqueSink& sink) {
  if (!question.sort_folder || !question.limit || !has_first_ties(run)) return false;
  constexpr std::uint64_t kMembersPerVisit = 256;  // What a visit costs besides its members.
  const std::uint64_t wanted = std::min(*question.limit, std::uint64_t{1} << 32) + 1;
  const std::uint64_t budget = run.search.tuning().visited_ties;
  const std::uint64_t visits = budget / (kMembersPerVisit + run.search.certificate().size());
  FirstCliques visited(budget);
  if (has_more_than(run, wanted * visits, visited)) {
    send_first_ties(run, wanted, sink);
    return true;
  }
  if (!visited.has_all) return false;
  for (const Clique& tie : visited.cliques) sink.take(CliqueFamily::of(tie));
  return true;
}

// One clique of a least size can be far harder to reach by listing than by the search for the best,
// with its local search. So can the proof that it is the only one, which gets only so many steps.
std::optional<Ending> send_one_large_clique(const Run& run, const ListQuestion& question,
                                            CliqueSink& sink) {
  const Search& search = run.search;
  const Query& query = search.query();
  if (question.limit != 1 || question.sort_folder || !run.part.is_whole() || query.wants_best() ||
      query.min_size <= kUnhelpfulColors || search.method() != Method::kMaximal) {
    return std::nullopt;
  }
  const Clique found =
      find_clique(search.graph(), false, {}, query.min_size, search.tuning(), run.stop);
  if (found.empty()) return Ending::kComplete;
  const Clique clique = search.surroundings().extended(search.with_containing(found));
  if (!query.allows_size(clique.size())) return std::nullopt;
  sink.take(CliqueFamily::of(clique));
  sink.tick();
  if (!question.tells_of_more) return Ending::kEnough;
  StepBudget budget(search.tuning().exact_steps, run.stop);
  try {
    return has_second({search, run.part, &budget, budget.stop}) ? Ending::kLimit
                                                                : Ending::kComplete;
  } catch (const Stopped&) {
    run.stop.check();
  }
  return Ending::kEnough;
}

}  // namespace

std::optional<Ending> send_few_cliques(const Run& run, const ListQuestion& question,
                                       CliqueSink& sink) {
  if (const auto ending = send_certificate_alone(run, question, sink)) return ending;
  if (send_sorted_ties(run, question, sink)) return Ending::kComplete;
  return send_one_large_clique(run, question, sink);
}

}  // namespace parmce
