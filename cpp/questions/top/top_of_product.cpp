// The best maximal cliques of a complement, from those of its co-components.
//
// Idea     Scores add up, and so does the order of ties. So the best clique takes the best of each
//          co-component, and every other is that one with some swaps. A vertex's best has at most
//          one. For the top N, order the co-components by what their first swap costs. A clique is
//          then followed by up to three that are no better, which reach each clique once: its last
//          swap goes one step further, the next co-component swaps too, or it swaps instead.
#include <queue>

#include "questions/cocomponents/cocomponents.hpp"
#include "questions/top/top.hpp"

namespace parmce {
namespace {

struct ScoredClique {
  Weight score;
  Clique members;
};

using Choices = std::vector<ScoredClique>;  // Of a co-component, best first.

struct Swap {
  const Choices* choices;
  std::size_t choice;
};

// The best clique with some swaps.
struct Variant {
  explicit Variant(std::vector<Swap> all) : swaps(std::move(all)) {
    for (const auto [choices, choice] : swaps) {
      const ScoredClique& from = (*choices)[0];
      const ScoredClique& to = (*choices)[choice];
      loss += from.score - to.score;
      std::ranges::set_difference(from.members, to.members, std::back_inserter(dropped));
      std::ranges::set_difference(to.members, from.members, std::back_inserter(added));
    }
    std::ranges::sort(dropped);
    std::ranges::sort(added);
  }

  // Of two that tie, the better has the least vertex that only one has.
  bool operator<(const Variant& other) const {
    if (loss != other.loss) return loss < other.loss;
    const auto first_only_in = [](const Clique& list, const Clique& without) {
      const auto found = std::ranges::find_if(
          list, [&](Vertex v) { return !std::ranges::binary_search(without, v); });
      return found == list.end() ? kNoVertex : *found;
    };
    const auto first_of_own = [&](const Variant& a, const Variant& b) {
      return std::min(first_only_in(a.added, b.added), first_only_in(b.dropped, a.dropped));
    };
    return first_of_own(*this, other) < first_of_own(other, *this);
  }
  bool operator>(const Variant& other) const { return other < *this; }

  std::vector<Swap> swaps;
  Weight loss = 0;
  Clique dropped;
  Clique added;
};

// Sends the variant of `best`. Returns false if that is too small, as all later ones then are.
bool send_variant(const Run& run, const Clique& best, const Variant& variant, CliqueSink& sink) {
  run.stop.check();
  Clique kept;
  Clique clique;
  std::ranges::set_difference(best, variant.dropped, std::back_inserter(kept));
  std::ranges::merge(kept, variant.added, std::back_inserter(clique));
  if (clique.size() < run.search.query().min_size) return false;
  sink.take(CliqueFamily::of(clique));
  return true;
}

void send_each_swap(const Run& run, const Clique& best, const std::vector<Choices>& cocomponents,
                    CliqueSink& sink) {
  std::vector<Variant> variants;
  for (const Choices& choices : cocomponents) {
    for (std::size_t i = 1; i < choices.size(); ++i) variants.push_back(Variant({{&choices, i}}));
  }
  std::sort(variants.begin(), variants.end());
  for (const Variant& variant : variants) {
    if (!send_variant(run, best, variant, sink)) return;
  }
}

void send_next_best(const Run& run, const Clique& best, std::vector<Choices>& cocomponents,
                    std::uint64_t count, CliqueSink& sink) {
  const auto first_swap = [](const Choices& choices) { return Variant({{&choices, 1}}); };
  std::erase_if(cocomponents, [](const Choices& choices) { return choices.size() < 2; });
  std::ranges::sort(cocomponents, std::less(), first_swap);
  std::priority_queue<Variant, std::vector<Variant>, std::greater<>> next;
  if (!cocomponents.empty()) next.push(first_swap(cocomponents[0]));
  for (; count != 0 && !next.empty() && send_variant(run, best, next.top(), sink); --count) {
    std::vector<Swap> swaps = next.top().swaps;
    next.pop();
    const Swap last = swaps.back();
    const auto follow_with = [&](std::initializer_list<Swap> ending) {
      swaps.insert(swaps.end(), ending);
      next.emplace(swaps);
      swaps.resize(swaps.size() - ending.size());
    };
    swaps.pop_back();
    if (last.choice + 1 < last.choices->size()) follow_with({{last.choices, last.choice + 1}});
    if (last.choices == &cocomponents.back()) continue;
    follow_with({last, {last.choices + 1, 1}});
    if (last.choice == 1) follow_with({{last.choices + 1, 1}});
  }
}

}  // namespace

bool send_top_of_product(const Run& run, TopQuestion question, const Scoring& scoring,
                         CliqueSink& sink) {
  const CoComponents parts(run);
  std::vector<Choices> cocomponents(parts.size());
  std::atomic<bool> is_complete = true;
  parts.ask_each([&](std::size_t i, const Run& own) {
    const auto keep = [&](std::span<const Vertex> clique) {
      Clique members = named_clique({}, clique, parts.names(i));
      cocomponents[i].push_back({scoring.vertices().sum(members), std::move(members)});
    };
    if (!find_top({own.search, own.part, own.observer, own.stop, run.deadline}, question,
                  Scoring(scoring.vertices().among(parts.names(i))), keep)) {
      is_complete = false;
    }
  });

  Clique best = parts.isolated();
  for (std::size_t i = 0; i < parts.size(); ++i) {
    // If the deadline came before its turn, any of its cliques will do.
    std::span<const Vertex> chosen = parts.names(i).first(1);
    if (!cocomponents[i].empty()) chosen = cocomponents[i][0].members;
    best.insert(best.end(), chosen.begin(), chosen.end());
  }
  if (!is_complete) best = run.search.surroundings().extended(best);
  std::ranges::sort(best);
  if (send_variant(run, best, Variant({}), sink)) {
    question.count ? send_next_best(run, best, cocomponents, *question.count - 1, sink)
                   : send_each_swap(run, best, cocomponents, sink);
  }
  return is_complete;
}

}  // namespace parmce
