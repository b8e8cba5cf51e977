#include "questions/communities/members.hpp"

#include "base/threads/parallel.hpp"

namespace parmce {

void Communities::send(CliqueSink& sink, const StopFlag& stop) const {
  parallel_tasks(shelves.size(), [&](std::size_t shelf) {
    for (Vertex i = 0; i < shelves[shelf].size(); ++i) {
      stop.check();
      sink.take(CliqueFamily::of(shelves[shelf][i]));
    }
  });
}

Communities MemberCollector::finish(const StopFlag& stop) {
  Communities communities{std::vector<Adjacency>(kShelves)};
  parallel_tasks(kShelves, [&](std::size_t shelf) {
    stop.check();
    std::vector<Word> pairs;
    pairs_.for_each([&](auto& own) {
      const std::vector<Word> some = std::move(own[shelf]);
      pairs.insert(pairs.end(), some.begin(), some.end());
    });
    std::ranges::sort(pairs);
    pairs.erase(std::ranges::unique(pairs).begin(), pairs.end());
    Adjacency& lists = communities.shelves[shelf];
    lists.targets.assign(pairs.begin(), pairs.end());  // The low half of each.
    for (std::size_t end = 1; end <= pairs.size(); ++end) {
      if (end == pairs.size() || (pairs[end] ^ pairs[end - 1]) >> 32 != 0)
        lists.offsets.push_back(end);
    }
  });
  return communities;
}

}  // namespace parmce
