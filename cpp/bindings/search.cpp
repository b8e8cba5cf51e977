#include "bindings/fields.hpp"
#include "bindings/numbers.hpp"
#include "bindings/work/watched_run.hpp"

namespace parmce {
namespace {

py::object optional_weight(const std::optional<Weight>& weight) {
  return weight ? py::object(weight_to_int(*weight)) : py::none();
}

Query to_query(const py::handle& value) {
  Query query;
  Fields fields(value);
  fields.take("min_size", query.min_size);
  fields.take("max_size", query.max_size);
  fields.take("containing", query.containing);
  fields.take("complement", query.complement);
  fields.take("all_cliques", query.all_cliques);
  fields.take("largest", query.largest);
  fields.take("heaviest", query.heaviest);
  py::object weights;
  fields.take("vertex_weights", weights);
  if (weights)
    query.vertex_weights = std::make_shared<VertexWeights>(to_weights(weights.attr("multiples")));
  fields.take("algorithm", query.algorithm);
  fields.take("ranking", query.ranking);
  fields.take("shard", query.shard);
  fields.finish();
  return query;
}

std::shared_ptr<Search> prepare(const std::shared_ptr<Graph>& graph, const py::handle& value,
                                int threads, bool in_parts,
                                const std::optional<std::pair<py::object, bool>>& optimum,
                                std::vector<Vertex> search_order,
                                const std::optional<std::shared_ptr<BestSoFar>>& best,
                                const py::object& watch, bool has_time_limit,
                                const Tuning& tuning) {
  const Query query = to_query(value);
  SearchHints hints{tuning, in_parts, {}, std::move(search_order)};
  if (optimum) {
    const auto& [weight, is_overall] = *optimum;
    hints.optimum = {weight.is_none() ? std::nullopt : std::optional(to_weight(weight)),
                     is_overall};
  }
  if (best) hints.best = *best;
  hints.has_time_limit = has_time_limit;
  const auto make = [&](const StopFlag& stop) {
    return std::make_shared<Search>(graph, query, hints, stop);
  };
  // With `containing`, only that vertex's neighbourhood is looked at.
  const bool is_local = !query.containing.empty() && query.containing[0] < graph->vertex_count();
  const std::size_t items =
      is_local ? graph->neighbors.degree(query.containing[0]) : graph->edge_count();
  return compute({threads, items, tuning.attempt_seconds}, make, tick_of(watch));
}

py::object optimum_of(const Search& search) {
  const std::optional<Optimum>& optimum = search.optimum();
  if (!optimum) return py::none();
  return py::make_tuple(optional_weight(optimum->weight), optimum->is_overall);
}

py::tuple figures_of(const BestSoFar& best) {
  const auto [weight, bound] = best.figures();
  return py::make_tuple(optional_weight(weight), optional_weight(bound));
}

std::pair<double, bool> weigh(const Search& search, const std::string& halves, int threads,
                              const py::object& watch) {
  const Part part = search.part(halves);
  const PartWork work = compute(
      {threads}, [&](const StopFlag& stop) { return search.work_of(part, stop); }, tick_of(watch));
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
  py::enum_<Method>(module, "Method")
      .value("maximal", Method::kMaximal)
      .value("weighed", Method::kWeighed)
      .value("ties", Method::kTies)
      .value("cocomponents", Method::kCoComponents)
      .value("all", Method::kAll);
  py::classh<Tuning>(module, "Tuning")
      .def(py::init<>())
      .def_readwrite("attempt_seconds", &Tuning::attempt_seconds)
      .def_readwrite("task_steps", &Tuning::task_steps)
      .def_readwrite("unsplit_candidates", &Tuning::unsplit_candidates)
      .def_readwrite("matrix_candidates", &Tuning::matrix_candidates)
      .def_readwrite("block_candidates", &Tuning::block_candidates)
      .def_readwrite("direct_table_vertices", &Tuning::direct_table_vertices)
      .def_readwrite("tiny_candidates", &Tuning::tiny_candidates)
      .def_readwrite("laid_out_edges", &Tuning::laid_out_edges)
      .def_readwrite("far_share", &Tuning::far_share)
      .def_readwrite("lone_share", &Tuning::lone_share)
      .def_readwrite("pivot_block", &Tuning::pivot_block)
      .def_readwrite("crowded_edges", &Tuning::crowded_edges)
      .def_readwrite("binned_items", &Tuning::binned_items)
      .def_readwrite("unfiltered_vertices", &Tuning::unfiltered_vertices)
      .def_readwrite("filter_entries", &Tuning::filter_entries)
      .def_readwrite("waiting_bytes", &Tuning::waiting_bytes)
      .def_readwrite("unused_bytes", &Tuning::unused_bytes)
      .def_readwrite("unreduced_candidates", &Tuning::unreduced_candidates)
      .def_readwrite("unbounded_candidates", &Tuning::unbounded_candidates)
      .def_readwrite("bounded_tasks", &Tuning::bounded_tasks)
      .def_readwrite("unsplit_complement_vertices", &Tuning::unsplit_complement_vertices)
      .def_readwrite("held_cliques", &Tuning::held_cliques)
      .def_readwrite("visited_ties", &Tuning::visited_ties)
      .def_readwrite("exact_steps", &Tuning::exact_steps)
      .def_readwrite("unsampled_candidates", &Tuning::unsampled_candidates)
      .def_readwrite("always_count_by_components", &Tuning::always_count_by_components)
      .def_readwrite("recent_vertices", &Tuning::recent_vertices)
      .def_readwrite("cache_bytes", &Tuning::cache_bytes)
      .def_readwrite("kept_bytes", &Tuning::kept_bytes)
      .def_readwrite("unmeasured_bytes", &Tuning::unmeasured_bytes)
      .def_readwrite("knot_cliques", &Tuning::knot_cliques)
      .def_readwrite("first_tries", &Tuning::first_tries)
      .def_readwrite("unnamed_rounds", &Tuning::unnamed_rounds)
      .def_readwrite("named_owners", &Tuning::named_owners)
      .def_readwrite("hubs", &Tuning::hubs)
      .def_readwrite("block_bytes", &Tuning::block_bytes)
      .def_readwrite("segment_bytes", &Tuning::segment_bytes)
      .def_readwrite("sort_bytes", &Tuning::sort_bytes);
  module.attr("WEIGHT_LIMIT") = weight_to_int(kWeightLimit);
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

  py::classh<BestSoFar>(module, "BestSoFar")
      .def(py::init())
      .def("figures", &figures_of)
      .def("clique", [](const BestSoFar& best) { return best.standing().clique; });
  py::classh<Search>(module, "Search")
      .def(py::init(&prepare), "graph"_a, "query"_a, "threads"_a, "in_parts"_a = false,
           "optimum"_a = py::none(), "search_order"_a = py::tuple(), "best"_a = py::none(),
           "watch"_a = py::none(), "has_time_limit"_a = false, "tuning"_a = Tuning())
      .def("weigh", &weigh, "halves"_a, "threads"_a, "watch"_a = py::none())
      .def_property_readonly("vertex_count", &Search::vertex_count)
      .def_property_readonly("method", &Search::method)
      .def_property_readonly("optimum", &optimum_of)
      .def_property_readonly("rank_seconds", &Search::rank_seconds)
      .def_property_readonly("optimum_seconds", &Search::optimum_seconds);
  py::classh<WatchedRun>(module, "Run")
      .def(py::init<std::shared_ptr<Search>, int, std::string, py::object>(), "search"_a,
           "threads"_a, "halves"_a = "", "progress"_a = py::none())
      .def_property_readonly("steps", [](const WatchedRun& run) { return run.progress.steps(); })
      .def_readonly("search", &WatchedRun::search)
      .def_readonly("threads", &WatchedRun::threads)
      .def_readonly("seconds", &WatchedRun::seconds);
}

}  // namespace parmce
