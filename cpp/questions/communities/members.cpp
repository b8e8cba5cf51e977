#include "questions/communities/members.hpp"

#include "base/threads/parallel.hpp"

namespace parmce {

void Communities::send(CliqueSink& sink, const StopFlag& stop) const {
  parallel_tasks(buckets.size(), [&](std::size_t bucket) {
    for (Vertex i = 0; i < buckets[bucket].size(); ++i) {
      stop.check();
      sink.take(CliqueFamily::of(buckets[bucket][i]));
    }
  });
}

Communities MemberCollector::finish(const StopFlag& stop) {
  Communities communities{std::vector<Adjacency>(kBuckets)};
  parallel_tasks(kBuckets, [&](std::size_t bucket) {
    stop.check();
    std::vector<Word> pairs;
    pairs_.for_each([&](auto& own) {
      const std::vector<Word> some = std::move(own[bucket]);
      pairs.insert(pairs.end(), some.begin(), some.end());
    });
    std::ranges::sort(pairs);
    pairs.erase(std::ranges::unique(pairs).begin(), pairs.end());
    Adjacency& lists = communities.buckets[bucket];
    lists.targets.assign(pairs.begin(), pairs.end());  // The low 32 bits are the vertex.
    for (std::size_t end = 1; end <= pairs.size(); ++end) {
      if (end == pairs.size() || (pairs[end] ^ pairs[end - 1]) >> 32 != 0)
        lists.offsets.push_back(end);
    }
  });
  return communities;
}

}  // namespace parmce
