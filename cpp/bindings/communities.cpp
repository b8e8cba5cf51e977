#include "questions/communities/communities.hpp"

#include "bindings/work/watched_run.hpp"

namespace parmce {
namespace {

std::shared_ptr<Communities> communities_of(WatchedRun& watched, const py::object& on_stage) {
  CommunityProgress progress;
  const auto tick = [&] {
    if (on_stage.is_none()) return;
    on_stage(py::cast(progress.stage.load()).attr("name"), progress.bytes.load(),
             progress.round.load(),
             static_cast<double>(progress.tasks_done) / static_cast<double>(progress.tasks));
  };
  return std::make_shared<Communities>(
      watched.answer([&](const Run& run) { return find_communities(run, progress); }, tick));
}

// Vertices are numbered from 0 up, and no set may have one twice.
std::vector<std::vector<Vertex>> communities_of_sets(const py::iterable& given, std::size_t k,
                                                     int threads) {
  if (k < 2) throw py::value_error("k must be 2 or more");
  Adjacency sets;
  Vertex vertex_count = 0;
  for (const py::handle set : given) {
    for (const py::handle member : set) {
      sets.targets.push_back(member.cast<Vertex>());
      vertex_count = std::max(vertex_count, sets.targets.back() + 1);
    }
    check_signals();
    sets.offsets.push_back(sets.targets.size());
  }
  const Communities found = compute({threads, sets.targets.size()}, [&](const StopFlag& stop) {
    return percolate_sets(sets, vertex_count, k, stop);
  });
  std::vector<std::vector<Vertex>> lists;
  for (const Adjacency& bucket : found.buckets) {
    for (Vertex i = 0; i < bucket.size(); ++i)
      lists.emplace_back(bucket[i].begin(), bucket[i].end());
  }
  return lists;
}

}  // namespace

void bind_communities(py::module_ module) {
  py::enum_<Stage>(module, "Stage")
      .value("keeping", Stage::kKeeping)
      .value("measuring", Stage::kMeasuring)
      .value("joining", Stage::kJoining);
  py::classh<Communities>(module, "Communities").doc() = "For a Producer to list.";
  module.def("find", &communities_of);
  module.def("of_sets", &communities_of_sets);
}

}  // namespace parmce
