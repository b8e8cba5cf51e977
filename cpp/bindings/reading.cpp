#include <pybind11/stl.h>

#include <optional>

#include "bindings/background.hpp"
#include "bindings/bindings.hpp"
#include "graph/builder.hpp"
#include "graph/limits.hpp"
#include "io/block_feeder.hpp"
#include "io/formats/parsers.hpp"
#include "io/odd_labels.hpp"
#include "io/row_parser.hpp"
#include "io/text/numbers.hpp"
#include "io/text/records.hpp"
#include "io/text/times.hpp"

namespace parmce {
namespace {

py::tuple to_python(Reading reading) {
  return py::make_tuple(std::move(reading.graph), std::move(reading.labels), reading.notes);
}

template <class T>
std::span<const T> as_span(const py::buffer_info& buffer) {
  if (!buffer.item_type_is_equivalent_to<T>() || PyBuffer_IsContiguous(buffer.view(), 'C') == 0) {
    throw py::type_error("the buffer is not contiguous, or holds another type");
  }
  return {static_cast<const T*>(buffer.ptr), static_cast<std::size_t>(buffer.size)};
}

// While the workers parse one block, Python reads and decompresses the next.
class Feeder {
 public:
  Feeder(Parser& parser, int threads, std::size_t block_bytes)
      : parser_(parser), blocks_(parser, block_bytes), threads_(threads) {}

  void feed(std::string_view text) {
    blocks_.append(text);
    if (blocks_.has_long_line()) refuse_line(drain(), kLongLine);
    if (blocks_.has_block()) start_block();
  }

  // Two columns of int32 or of int64, as `add_integer_pairs` takes them.
  bool feed_integers(const py::buffer& sources, const py::buffer& targets) {
    if (blocks_.has_lines()) start_block();
    wait();
    const py::buffer_info first = sources.request();
    const py::buffer_info second = targets.request();
    auto& parser = dynamic_cast<ParallelParser&>(parser_);
    if (first.size != second.size) throw py::value_error("the columns differ in length");
    const auto add = [&]<class Integer>(Integer) {
      const std::span<const Integer> u = as_span<Integer>(first);
      const std::span<const Integer> v = as_span<Integer>(second);
      const WithoutGil released;
      return parser.add_integer_pairs(u, v);
    };
    return first.itemsize == sizeof(std::int32_t) ? add(std::int32_t{}) : add(std::int64_t{});
  }

  // Parses every whole line so far, and returns the number of the next.
  std::uint64_t drain() {
    start_block();
    wait();
    return blocks_.line();
  }

  py::tuple finish() {
    wait();
    return to_python(
        in_background(threads_, [&](const StopFlag& stop) { return blocks_.finish(stop); }));
  }

  // Stops the workers now, though a traceback may keep this object alive.
  void close() { background_.reset(); }

 private:
  void start_block() {
    wait();
    blocks_.take_block();
    background_.emplace(threads_, stop_, [this] { blocks_.parse_block(stop_); });
  }

  void wait() {
    if (background_) background_->wait();
    background_.reset();
  }

  Parser& parser_;
  BlockFeeder blocks_;
  int threads_;
  StopFlag stop_;
  std::optional<BackgroundWork> background_;  // Last, so that it ends before what it uses does.
};

Graph graph_from_pairs(std::uint64_t vertex_count, const py::buffer& pairs, int threads) {
  if (vertex_count > kMaxVertices) throw InputError(kManyVertices);
  const py::buffer_info buffer = pairs.request();
  const std::span<const Vertex> vertices = as_span<Vertex>(buffer);
  return in_background(
      threads, [&](const StopFlag& stop) { return build_graph(vertex_count, vertices, stop); });
}

Labels to_labels(const py::iterable& texts) {
  Labels labels;
  for (const py::handle text : texts) labels.push_back(text.cast<std::string_view>());
  return labels;
}

py::tuple graph_from_named_pairs(const py::iterable& ids, const py::iterable& names,
                                 const py::iterable& weights, const py::buffer& pairs, bool mutual,
                                 std::uint64_t reversed, int threads) {
  Labels id_labels = to_labels(ids);
  Labels name_labels = to_labels(names);
  const Labels weight_texts = to_labels(weights);
  const py::buffer_info buffer = pairs.request();
  const std::span<const Vertex> vertices = as_span<Vertex>(buffer);
  Reading reading;
  run_in_background(threads, [&](const StopFlag& stop) {
    VertexBlocks blocks;
    for (const Vertex v : vertices) blocks.append() = v;
    reading = build_named(std::move(id_labels), std::move(name_labels), weight_texts,
                          std::move(blocks), mutual, stop);
  });
  reading.graph.duplicate_edges -= reversed;
  return to_python(std::move(reading));
}

py::tuple graph_from_dimacs_bits(std::string_view rows, Vertex vertex_count, int threads) {
  return to_python(in_background(
      threads, [&](const StopFlag& stop) { return read_dimacs_bits(rows, vertex_count, stop); }));
}

// The first records of `lines` as (line from 0, offset, fields, any quoted, broken).
py::list split_sample(std::string_view lines, const Dialect& dialect, bool complete,
                      std::size_t max_records, std::size_t max_fields) {
  py::list records;
  for (const Record& record : split_records(lines, dialect, complete, max_records, max_fields)) {
    records.append(
        py::make_tuple(record.line, record.offset, record.fields, record.quoted, record.broken));
  }
  return records;
}

void bind_settings(py::module_& module) {
  py::enum_<Comments>(module, "Comments")
      .value("NONE", Comments::kNone)
      .value("SPACED", Comments::kSpaced)
      .value("ALL", Comments::kAll);
  py::class_<Dialect>(module, "Dialect")
      .def(py::init<char, char, char, Comments, int>(), "delimiter"_a = ' ', "quote"_a = '"',
           "decimal_mark"_a = '.', "comments"_a = Comments::kAll,
           "attributes_from"_a = Dialect().attributes_from);
  py::class_<Threshold>(module, "Threshold")
      .def(py::init<std::optional<double>, std::optional<double>, bool>(), "min"_a = py::none(),
           "max"_a = py::none(), "absolute"_a = false)
      .def("mirrored", [](Threshold threshold, bool mutual) {
        threshold.mirror = mutual ? Threshold::Mirror::kBothWays : Threshold::Mirror::kEitherWay;
        return threshold;
      });
  py::class_<Weights>(module, "Weights")
      .def(py::init())
      .def("keeps", [](Weights& weights, const Threshold& threshold,
                       std::string_view text) { return weights.keeps(threshold, text); })
      .def("refuse_if_all_absent", &Weights::refuse_if_all_absent)
      .def("notes", &Weights::notes)
      .def_static("missing_notes", &Weights::missing_notes);
  py::class_<ReadOptions>(module, "ReadOptions")
      .def(py::init<Dialect, std::uint64_t, Threshold, bool>(), "dialect"_a, "first_line"_a,
           "threshold"_a, "mutual"_a);
  py::class_<EdgeLayout>(module, "EdgeLayout")
      .def(py::init())
      .def_readwrite("source", &EdgeLayout::source)
      .def_readwrite("target", &EdgeLayout::target)
      .def_readwrite("weight", &EdgeLayout::weight)
      .def_readwrite("sign", &EdgeLayout::sign)
      .def_readwrite("time", &EdgeLayout::time)
      .def_readwrite("weight_key", &EdgeLayout::weight_key)
      .def_readwrite("leading_signs", &EdgeLayout::leading_signs)
      .def_readwrite("bipartite", &EdgeLayout::bipartite)
      .def_readwrite("source_family", &EdgeLayout::source_family)
      .def_readwrite("target_family", &EdgeLayout::target_family)
      .def_readwrite("relation", &EdgeLayout::relation)
      .def_readwrite("placeholder", &EdgeLayout::placeholder)
      .def_readwrite("placeholder_advice", &EdgeLayout::placeholder_advice)
      .def_readwrite("foreign_delimiters", &EdgeLayout::foreign_delimiters)
      .def_readwrite("header_width", &EdgeLayout::header_width)
      .def_readwrite("header_line", &EdgeLayout::header_line);
  py::class_<DeclaredSize>(module, "DeclaredSize")
      .def(py::init<std::uint64_t, bool, std::vector<std::uint64_t>>(), "rows"_a = 0,
           "binding"_a = false, "suspect_rows"_a = py::tuple());
  module.attr("MAX_LABEL_BYTES") = kMaxLabelBytes;
  module.attr("MAX_LINE_BYTES") = kMaxLineBytes;
  module.attr("MAX_NESTING") = kMaxNesting;
}

void bind_parsers(py::module_& module) {
  const py::classh<Parser> parser(module, "Parser");
  module.def("edge_list_parser", edge_list_parser);
  module.def("groups_parser", groups_parser);
  module.def("neighbors_parser", neighbors_parser, "options"_a, "relations"_a);
  module.def("pajek_parser", pajek_parser);
  module.def("gml_parser", gml_parser);
  module.def("array_parser", array_parser);
  module.def(
      "coordinates_parser",
      [](const ReadOptions& options, Vertex vertex_count, std::uint64_t entries, bool dimacs,
         bool lettered, int values, const std::string& advice) {
        return coordinates_parser(options,
                                  {vertex_count, entries, dimacs, lettered, values, advice});
      },
      "options"_a, "vertex_count"_a, "entries"_a, "dimacs"_a = false, "lettered"_a = false,
      "values"_a = 0, "advice"_a = "");
  module.def(
      "metis_parser", [](const ReadOptions& options, Vertex vertex_count, std::uint64_t edge_count,
                         std::uint64_t values, bool weights, std::uint64_t vertex_weight) {
        return metis_parser(options, {vertex_count, edge_count, values, weights, vertex_weight});
      });
  module.def("matrix_parser", [](const ReadOptions& options, Vertex size,
                                 const std::vector<std::string>& column_names, bool row_names,
                                 ListedCells cells, bool skips_first_row) {
    return matrix_parser(options, {size, column_names, row_names, cells, skips_first_row});
  });
  module.def("phylip_parser", [](const ReadOptions& options, Vertex size, ListedCells cells,
                                 const std::string& name_ends) {
    return phylip_parser(options, {size, cells, name_ends});
  });
  py::enum_<ListedCells>(module, "ListedCells")
      .value("WHOLE", ListedCells::kWhole)
      .value("LOWER_TRIANGLE", ListedCells::kLowerTriangle)
      .value("BELOW_DIAGONAL", ListedCells::kBelowDiagonal)
      .value("UPPER_TRIANGLE", ListedCells::kUpperTriangle)
      .value("ABOVE_DIAGONAL", ListedCells::kAboveDiagonal);
  py::class_<Feeder>(module, "Feeder")
      .def(py::init<Parser&, int, std::size_t>(), py::keep_alive<1, 2>())
      .def("feed", &Feeder::feed)
      .def("feed_integers", &Feeder::feed_integers)
      .def("drain", &Feeder::drain)
      .def("finish", &Feeder::finish)
      .def("close", &Feeder::close);
}

void bind_rows(py::module_& module) {
  using Unlocked = py::call_guard<WithoutGil>;
  py::classh<RowBlock>(module, "RowBlock")
      .def(py::init())
      .def("__len__", &RowBlock::size)
      .def("to_list", [](const RowBlock& rows) {
        py::list list;
        for (std::size_t i = 0; i < rows.size(); ++i) {
          const char action = kActionLetters[static_cast<int>(rows.actions[i])];
          const auto time = rows.times.empty() ? std::nullopt : std::optional(rows.times[i]);
          list.append(py::make_tuple(action, rows.source(i), rows.target(i), time));
        }
        return list;
      });
  py::class_<RowParser>(module, "RowParser")
      .def(py::init<const ReadOptions&, EdgeLayout, DeclaredSize>())
      .def("feed", &RowParser::feed, Unlocked())
      .def("finish", &RowParser::finish, Unlocked())
      .def("check", &RowParser::check)
      .def("holds_rows_back", &RowParser::holds_rows_back)
      .def("notes", &RowParser::notes)
      .def("line", &RowParser::line);
  py::class_<GraphRows>(module, "GraphRows")
      .def(py::init<const Graph&, const Labels&>(), py::keep_alive<1, 2>(), py::keep_alive<1, 3>())
      .def("next", &GraphRows::next, Unlocked());
}

}  // namespace

void bind_reading(py::module_ module) {
  bind_settings(module);
  bind_parsers(module);
  bind_rows(module);
  module.def("graph_from_pairs", graph_from_pairs, "vertex_count"_a, "pairs"_a, "threads"_a);
  module.def("graph_from_named_pairs", graph_from_named_pairs);
  module.def("graph_from_dimacs_bits", graph_from_dimacs_bits);
  module.def("split_records", split_sample);
  module.def("parse_number", parse_number, "text"_a, "decimal_mark"_a = '.');
  module.def("read_time", [](std::string_view text) {
    const Time time = read_time(text, '.');
    return std::tuple(time.day_first, time.month_first, time.is_date);
  });
  module.def("is_missing_weight", is_missing_weight);
  module.def("find_odd_labels", [](const Labels& labels, std::size_t limit) {
    const OddLabels odd = find_odd_labels(labels, limit);
    return py::make_tuple(odd.integers, odd.wordless, odd.invisible);
  });
  module.def("checked_vertex_count", checked_vertex_count);
}

}  // namespace parmce
