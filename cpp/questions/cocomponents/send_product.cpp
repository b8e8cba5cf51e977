// Lists the product of the co-components' maximal cliques.
//
// Idea     A co-component may have more cliques than fit in memory, so only some of each are held
//          at first. Once their product has been sent, one co-component is searched again for twice
//          as many, and its new cliques are combined with all that the others hold. So memory grows
//          far more slowly than the output.
#include <set>

#include "io/output/limit.hpp"
#include "questions/cocomponents/cocomponents.hpp"
#include "questions/list.hpp"

namespace parmce {
namespace {

struct HeldCliques {
  std::vector<Clique> cliques;
  std::size_t first_unsent = 0;
  bool has_more = false;
};

// Adds new cliques to `held` until it has `wanted` of them, or all. A parallel search finds them in
// another order each time, so those already held are recognized by a look-up.
class HoldingSink final : public CliqueSink {
 public:
  HoldingSink(HeldCliques& held, std::span<const Vertex> names, std::size_t wanted)
      : held_(held),
        names_(names),
        wanted_(wanted),
        known_(held.cliques.begin(), held.cliques.end()) {}

  void fill(const Run& run) {
    held_.has_more = false;
    try {
      send_cliques(run, *this);
    } catch (const LimitExceeded&) {
      held_.has_more = true;
    }
  }

  void take(const CliqueFamily& family) override {
    const std::lock_guard lock(mutex_);
    const CliqueFamily sorted = family.sorted(shared_);
    for (const Word choice : family.choices) {
      Clique clique;
      sorted.append_members(choice, clique);
      for (Vertex& v : clique) v = names_[v];
      if (known_.contains(clique)) continue;
      if (held_.cliques.size() == wanted_) throw LimitExceeded();
      held_.cliques.push_back(std::move(clique));
    }
  }

 private:
  HeldCliques& held_;
  std::span<const Vertex> names_;
  std::size_t wanted_;
  std::set<Clique> known_;
  std::mutex mutex_;
  Clique shared_;
};

// Sends `clique` with each combination of one unsent clique from every co-component, if the size is
// within the bounds.
void send_combinations(const Run& run, const std::vector<HeldCliques>& cocomponents, Clique clique,
                       CliqueSink& sink) {
  constexpr std::size_t kMembersPerTick = 1 << 16;
  const Query& query = run.search.query();
  // The fewest and the most members that co-components i and later can add.
  std::vector<std::size_t> least(cocomponents.size() + 1);
  std::vector<std::size_t> most(cocomponents.size() + 1);
  for (std::size_t i = cocomponents.size(); i-- > 0;) {
    const auto unsent = std::span(cocomponents[i].cliques).subspan(cocomponents[i].first_unsent);
    const auto [small, large] = std::ranges::minmax_element(unsent, {}, &Clique::size);
    least[i] = least[i + 1] + small->size();
    most[i] = most[i + 1] + large->size();
  }
  std::vector<std::size_t> chosen;
  std::size_t members_since_tick = 0;
  while (true) {
    run.stop.check();
    const std::size_t depth = chosen.size();
    const bool fits = clique.size() + most[depth] >= query.min_size &&
                      clique.size() + least[depth] <= query.max_size;
    if (fits && depth < cocomponents.size()) {
      chosen.push_back(cocomponents[depth].first_unsent);
    } else {
      if (fits) sink.take(CliqueFamily::of(clique));
      if (fits && run.observer != nullptr) run.observer->task_finished({0, 0, 1, 0, {}});
      members_since_tick += clique.size();
      if (members_since_tick > kMembersPerTick) {
        members_since_tick = 0;
        sink.tick();
      }
      for (; !chosen.empty(); chosen.pop_back()) {
        const std::vector<Clique>& own = cocomponents[chosen.size() - 1].cliques;
        clique.resize(clique.size() - own[chosen.back()].size());
        if (++chosen.back() != own.size()) break;
      }
      if (chosen.empty()) return;
    }
    const Clique& next = cocomponents[chosen.size() - 1].cliques[chosen.back()];
    clique.insert(clique.end(), next.begin(), next.end());
  }
}

}  // namespace

void send_product(const Run& run, CliqueSink& sink) {
  const Run unobserved{run.search, run.part, nullptr, run.stop};
  const CoComponents cocomponents(unobserved);
  std::vector<HeldCliques> held(cocomponents.size());
  cocomponents.ask_each([&](std::size_t i, const Run& own) {
    HoldingSink(held[i], cocomponents.names(i), run.search.tuning().held_cliques).fill(own);
  });
  send_combinations(run, held, cocomponents.isolated(), sink);
  while (std::ranges::any_of(held, &HeldCliques::has_more)) {
    for (std::size_t i = 0; i < held.size(); ++i) {
      if (!held[i].has_more) continue;
      const std::size_t sent = held[i].first_unsent = held[i].cliques.size();
      cocomponents.ask(i, [&](const Run& own) {
        HoldingSink(held[i], cocomponents.names(i), 2 * sent).fill(own);
      });
      send_combinations(run, held, cocomponents.isolated(), sink);
      held[i].first_unsent = 0;
    }
  }
}

}  // namespace parmce
