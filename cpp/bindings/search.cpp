#include "bindings/fields.hpp"
#include "bindings/watched_run.hpp"

namespace parmce {
namespace {

Query to_query(const py::handle& value) {
  Query query;
  Fields fields(value);
  fields.take("min_size", query.min_size);
  fields.take("max_size", query.max_size);
  fields.take("containing", query.containing);
  fields.take("largest", query.largest);
  fields.take("algorithm", query.algorithm);
  fields.take("ranking", query.ranking);
  fields.take("shard", query.shard);
  fields.finish();
  return query;
}

std::shared_ptr<Search> prepare(const std::shared_ptr<Graph>& graph, const py::handle& value,
                                int threads, std::optional<std::size_t> largest_size,
                                std::vector<Vertex> search_order, const Tuning& tuning) {
  const Query query = to_query(value);
  const SearchHints hints{tuning, largest_size, std::move(search_order)};
  return in_background(threads, [&](const StopFlag& stop) {
    return std::make_shared<Search>(graph, query, hints, stop);
  });
}

std::pair<double, bool> weigh(const Search& search, const std::string& halves, int threads) {
  const Part part = search.part(halves);
  const PartWork work =
      in_background(threads, [&](const StopFlag& stop) { return search.work_of(part, stop); });
  return {work.cost(), work.is_divisible()};
}

void bind_choices(py::module_& module) {
  py::enum_<Algorithm>(module, "Algorithm")
      .value("parmce", Algorithm::kParMce)
      .value("parttt", Algorithm::kParTtt)
      .value("ttt", Algorithm::kTtt)
      .value("peco", Algorithm::kPeco);
  py::enum_<Ranking>(module, "Ranking")
      .value("degree", Ranking::kDegree)
      .value("degeneracy", Ranking::kDegeneracy)
      .value("triangles", Ranking::kTriangles);
  py::classh<Tuning>(module, "Tuning")
      .def(py::init<>())
      .def_readwrite("task_steps", &Tuning::task_steps)
      .def_readwrite("unsplit_candidates", &Tuning::unsplit_candidates)
      .def_readwrite("matrix_candidates", &Tuning::matrix_candidates)
      .def_readwrite("direct_table_vertices", &Tuning::direct_table_vertices)
      .def_readwrite("lone_share", &Tuning::lone_share)
      .def_readwrite("pivot_block", &Tuning::pivot_block)
      .def_readwrite("crowded_edges", &Tuning::crowded_edges)
      .def_readwrite("dealt_items", &Tuning::dealt_items)
      .def_readwrite("unused_bytes", &Tuning::unused_bytes)
      .def_readwrite("always_count_by_components", &Tuning::always_count_by_components)
      .def_readwrite("cache_bytes", &Tuning::cache_bytes)
      .def_readwrite("block_bytes", &Tuning::block_bytes)
      .def_readwrite("segment_bytes", &Tuning::segment_bytes)
      .def_readwrite("sort_bytes", &Tuning::sort_bytes);
  module.attr("ANY_SIZE") = kAnySize;
  module.attr("DEFAULT_RANKING") = py::cast(Query().ranking).attr("name");
}

}  // namespace

void bind_search(py::module_ module) {
  bind_choices(module);
  module.def("kernel", [] { return chosen_kernel().name; });
  module.def("kernels", [] {
    std::vector<std::string> names;
    for (const KernelVariant& variant : kernel_variants()) names.push_back(variant.name);
    return names;
  });

  py::classh<Search>(module, "Search")
      .def(py::init(&prepare), "graph"_a, "query"_a, "threads"_a, py::kw_only(),
           "largest_size"_a = py::none(), "search_order"_a = py::tuple(), "tuning"_a = Tuning())
      .def("weigh", &weigh)
      .def_property_readonly("vertex_count", &Search::vertex_count)
      .def_property_readonly("largest_size", &Search::largest_size)
      .def_property_readonly("rank_seconds", &Search::rank_seconds)
      .def_property_readonly("largest_seconds", &Search::largest_seconds);
  py::classh<WatchedRun>(module, "Run")
      .def(py::init<std::shared_ptr<Search>, int, std::string, py::object>(), "search"_a,
           "threads"_a, py::kw_only(), "halves"_a = "", "progress"_a = py::none())
      .def_readonly("search", &WatchedRun::search)
      .def_readonly("threads", &WatchedRun::threads)
      .def_readonly("seconds", &WatchedRun::seconds);
}

}  // namespace parmce
