#include <pybind11/stl.h>

#include <array>
#include <charconv>
#include <optional>

#include "base/threads/parallel.hpp"
#include "bindings/columns.hpp"
#include "bindings/work/background.hpp"
#include "graph/build/builder.hpp"
#include "graph/build/limits.hpp"
#include "graph/build/projection.hpp"
#include "io/formats/parsers.hpp"
#include "io/parse/block_feeder.hpp"
#include "io/parse/odd_labels.hpp"
#include "io/parse/row_parser.hpp"
#include "io/text/numbers.hpp"
#include "io/text/records.hpp"
#include "io/text/times.hpp"

namespace parmce {
namespace {

py::tuple to_python(Reading reading) {
  return py::make_tuple(std::move(reading.graph), std::move(reading.labels), reading.notes);
}

// `function` must outlive the result, whose caller must not be waited for with the GIL.
Unescape unescape_with(py::handle function) {
  return [function](std::string_view text) {
    const py::gil_scoped_acquire held;
    return function(text).cast<std::string>();
  };
}

// While the workers parse one block, Python reads and decompresses the next.
class Feeder {
 public:
  Feeder(Parser& parser, int threads, std::size_t block_bytes)
      : parser_(parser), blocks_(parser, block_bytes), threads_(threads) {}
  Feeder(const Feeder&) = delete;
  Feeder& operator=(const Feeder&) = delete;
  ~Feeder() { close(); }

  void feed(std::string_view text) {
    blocks_.append(text);
    if (blocks_.has_long_line()) refuse_line(drain(), kLongLine);
    if (blocks_.has_block()) start_block();
  }

  void feed_columns(std::shared_ptr<HeldColumns> columns) {
    wait();
    columns_ = std::move(columns);
    background_.emplace(threads_, stop_,
                        [this] { parser_.parse_columns(columns_->columns(), stop_); });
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
        compute({threads_}, [&](const StopFlag& stop) { return blocks_.finish(stop); }));
  }

  // Stops the workers now, though a traceback may keep this object alive.
  void close() {
    const WithoutGil released;
    background_.reset();
  }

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
  std::shared_ptr<HeldColumns> columns_;      // That are being parsed.
  std::optional<BackgroundWork> background_;  // Last, so that it ends before what it uses does.
};

// The weights of pairs that Python collects.
class PairWeights {
 public:
  explicit PairWeights(const Threshold& threshold) : threshold_(threshold) {}

  // Whether an edge stays. If so, it must become the pair with this number.
  bool keeps(std::string_view text, bool is_loop, std::size_t pair) {
    return store(weights_.weigh(threshold_, text, is_loop), pair);
  }

  // A byte for each cell of a sparse matrix, which is 1 if it is an edge. Those must become the
  // pairs. `loops` marks the diagonal, if the weights are kept.
  py::bytes kept_cells(const py::buffer& cells, std::string_view loops) {
    const py::buffer_info buffer = cells.request();
    if (threshold_.keeps_weights && std::cmp_not_equal(loops.size(), buffer.size)) {
      throw py::value_error("each cell needs a mark");
    }
    if (buffer.item_type_is_equivalent_to<float>()) return judge(as_span<float>(buffer), loops);
    if (buffer.item_type_is_equivalent_to<double>()) return judge(as_span<double>(buffer), loops);
    return judge(as_span<std::int64_t>(buffer), loops);
  }

  // Throws InputError as `Weights::check` does.
  std::vector<std::string> notes(std::string_view item) const {
    weights_.check(threshold_);
    return weights_.notes(item);
  }

  std::span<const Decimal> kept() const { return kept_; }

 private:
  bool store(std::optional<Decimal> weight, std::size_t pair) {
    if (weight && weight->digits != 0) {
      kept_.resize(pair + 1);
      kept_.back() = *weight;
    }
    return weight.has_value();
  }

  template <class Number>
  std::string judge(std::span<const Number> cells, std::string_view loops) {
    Threshold threshold = threshold_;
    // The bounds are rounded like the weights, so that a float of 0.9 is not below 0.9.
    for (std::optional<double>* bound : {&threshold.min, &threshold.max}) {
      if (*bound && std::is_same_v<Number, float>) *bound = static_cast<float>(**bound);
    }
    std::string kept(cells.size(), 0);
    std::array<char, 32> text;
    for (std::size_t i = 0, pair = 0; i < cells.size(); ++i) {
      GivenWeight weight{static_cast<double>(cells[i])};
      if (weight.value == 0 ? !threshold.weighs_zero() : std::isnan(weight.value)) continue;
      if (threshold.keeps_weights && !std::is_same_v<Number, double>) {
        weight.text = {text.data(), std::to_chars(text.data(), &text.back(), cells[i]).ptr};
      }
      if (store(threshold.weigh(weight, !loops.empty() && loops[i] != 0), pair)) {
        kept[i] = 1;
        ++pair;
      }
    }
    return kept;
  }

  Threshold threshold_;
  Weights weights_;
  std::vector<Decimal> kept_;
};

// Throws InputError unless the first of each pair is below `firsts`, and the second below
// `seconds`.
PairChunks checked_chunks(std::span<const Vertex> ends, std::uint64_t firsts, std::uint64_t seconds,
                          const PairWeights* weights = nullptr) {
  if (std::max(firsts, seconds) > kMaxVertices) throw InputError(kManyVertices);
  if (ends.size() % 2 != 0) throw InputError("the last pair lacks its second vertex");
  PairChunks chunks =
      chunks_of(ends, weights != nullptr ? weights->kept() : std::span<const Decimal>());
  parallel_tasks(chunks.size(), [&](std::size_t chunk) {
    const std::span<const Vertex> pairs = chunks[chunk].ends;
    Vertex first = 0;
    Vertex second = 0;
    for (std::size_t i = 0; i < pairs.size(); i += 2) {
      first = std::max(first, pairs[i]);
      second = std::max(second, pairs[i + 1]);
    }
    if (first >= firsts || second >= seconds) {
      throw InputError("vertex " + std::to_string(first >= firsts ? first : second) +
                       " is out of range");
    }
  });
  return chunks;
}

Graph graph_from_pairs(std::uint64_t vertex_count, const py::buffer& pairs, int threads,
                       const Joining& joining, const PairWeights* weights) {
  const py::buffer_info buffer = pairs.request();
  const std::span<const Vertex> ends = as_span<Vertex>(buffer);
  return compute({threads, ends.size() / 2}, [&](const StopFlag& stop) {
    const PairChunks chunks = checked_chunks(ends, vertex_count, vertex_count, weights);
    return build_graph(vertex_count, chunks, stop, joining);
  });
}

Graph graph_from_memberships(std::uint64_t vertex_count, std::uint64_t item_count,
                             const py::buffer& pairs, int threads, const Joining& joining,
                             py::handle item_name) {
  const py::buffer_info buffer = pairs.request();
  const std::span<const Vertex> ends = as_span<Vertex>(buffer);
  const auto name = [&](Vertex item) {
    const py::gil_scoped_acquire held;
    return item_name(item).cast<std::string>();
  };
  return compute({threads, ends.size() / 2}, [&](const StopFlag& stop) {
    const PairChunks chunks = checked_chunks(ends, vertex_count, item_count);
    return project(vertex_count, item_count, chunks, joining, name, stop);
  });
}

Labels to_labels(const py::iterable& texts) {
  Labels labels;
  for (const py::handle text : texts) labels.push_back(text.cast<std::string_view>());
  return labels;
}

py::tuple graph_from_named_pairs(const py::iterable& ids, const py::iterable& names,
                                 const py::iterable& weights, const py::buffer& pairs,
                                 const PairWeights& pair_weights, const Joining& joining,
                                 std::uint64_t reversed, int threads) {
  Labels id_labels = to_labels(ids);
  Labels name_labels = to_labels(names);
  const Labels weight_texts = to_labels(weights);
  const py::buffer_info buffer = pairs.request();
  const std::span<const Vertex> vertices = as_span<Vertex>(buffer);
  Reading reading;
  run_work({threads}, [&](const StopFlag& stop) {
    VertexBlocks blocks;
    const std::span<const Decimal> kept = pair_weights.kept();
    for (std::size_t i = 0; i < vertices.size() / 2; ++i) {
      append_if_kept(blocks, vertices[2 * i], vertices[2 * i + 1],
                     i < kept.size() ? kept[i] : Decimal());
    }
    reading = build_named(std::move(id_labels), std::move(name_labels), weight_texts,
                          std::move(blocks), joining, stop);
  });
  reading.graph.duplicate_edges -= reversed;
  return to_python(std::move(reading));
}

py::tuple graph_from_dimacs_bits(std::string_view rows, Vertex vertex_count, int threads) {
  return to_python(compute({threads, rows.size()}, [&](const StopFlag& stop) {
    return read_dimacs_bits(rows, vertex_count, stop);
  }));
}

// The first records of `lines` as (line from 0, offset, fields, any quoted, broken, first quoted).
py::list split_sample(std::string_view lines, const Dialect& dialect, bool complete,
                      std::size_t max_records, std::size_t max_fields) {
  py::list records;
  for (const Record& record : split_records(lines, dialect, complete, max_records, max_fields)) {
    records.append(py::make_tuple(record.line, record.offset, record.fields, record.quoted,
                                  record.broken, record.opens_quoted));
  }
  return records;
}

void bind_settings(py::module_& module) {
  py::class_<Dialect>(module, "Dialect")
      .def(py::init<char, char, char, std::string, bool, int, int>(), "delimiter"_a = ' ',
           "quote"_a = '"', "decimal_mark"_a = '.', "comment_marks"_a = Dialect().comment_marks,
           "has_tags"_a = false, "table_width"_a = 0,
           "attributes_from"_a = Dialect().attributes_from);
  py::class_<Threshold>(module, "Threshold")
      .def(py::init<std::optional<double>, std::optional<double>, bool, bool>(),
           "min"_a = py::none(), "max"_a = py::none(), "absolute"_a = false,
           "keeps_weights"_a = false)
      .def_property_readonly("place_phrase", &Threshold::place_phrase)
      .def("mirrored", [](Threshold threshold, bool mutual) {
        threshold.mirror = mutual ? Threshold::Mirror::kBothWays : Threshold::Mirror::kEitherWay;
        return threshold;
      });
  py::enum_<Measure>(module, "Measure")
      .value("GIVEN", Measure::kGiven)
      .value("REPEATS", Measure::kRepeats)
      .value("SHARED_ITEMS", Measure::kSharedItems);
  py::class_<Joining>(module, "Joining")
      .def(py::init())
      .def(py::init<bool, bool, Measure, double, double>())
      .def("directed_if", &Joining::directed_if);
  py::class_<PairWeights>(module, "PairWeights")
      .def(py::init<const Threshold&>())
      .def("keeps", &PairWeights::keeps)
      .def("kept_cells", &PairWeights::kept_cells)
      .def("notes", &PairWeights::notes)
      .def_static("missing_notes", &Weights::missing_notes);
  py::class_<ReadOptions>(module, "ReadOptions")
      .def(py::init<Dialect, std::uint64_t, Threshold, Joining>(), "dialect"_a, "first_line"_a,
           "threshold"_a, "joining"_a);
  py::class_<EdgeLayout>(module, "EdgeLayout")
      .def(py::init())
      .def_readwrite("source", &EdgeLayout::source)
      .def_readwrite("target", &EdgeLayout::target)
      .def_readwrite("weight", &EdgeLayout::weight)
      .def_readwrite("sign", &EdgeLayout::sign)
      .def_readwrite("time", &EdgeLayout::time)
      .def_readwrite("time_unit", &EdgeLayout::time_unit)
      .def_readwrite("weight_key", &EdgeLayout::weight_key)
      .def_readwrite("leading_signs", &EdgeLayout::leading_signs)
      .def_readwrite("bipartite", &EdgeLayout::bipartite)
      .def_readwrite("source_family", &EdgeLayout::source_family)
      .def_readwrite("target_family", &EdgeLayout::target_family)
      .def_readwrite("relation", &EdgeLayout::relation)
      .def_readwrite("missing", &EdgeLayout::missing)
      .def_readwrite("refuses_placeholders", &EdgeLayout::refuses_placeholders)
      .def_readwrite("lone_labels", &EdgeLayout::lone_labels)
      .def_readwrite("foreign_delimiters", &EdgeLayout::foreign_delimiters)
      .def_readwrite("header_width", &EdgeLayout::header_width)
      .def_readwrite("refuses_wider_rows", &EdgeLayout::refuses_wider_rows)
      .def_readwrite("header_line", &EdgeLayout::header_line)
      .def_readwrite("tallies_ends", &EdgeLayout::tallies_ends);
  module.attr("MAX_LABEL_BYTES") = kMaxLabelBytes;
  module.attr("MAX_LINE_BYTES") = kMaxLineBytes;
  module.attr("MAX_NESTING") = kMaxNesting;
}

void bind_parsers(py::module_& module) {
  py::classh<Parser>(module, "Parser").def("totals", [](const Parser& parser) {
    return py::make_tuple(parser.totals().rows, py::bytes(parser.totals().uses));
  });
  module.def("edge_list_parser", edge_list_parser);
  module.def("groups_parser", groups_parser);
  module.def("neighbors_parser", neighbors_parser, "options"_a, "relations"_a);
  module.def(
      "pajek_parser",
      [](const ReadOptions& options, py::handle unescape) {
        return pajek_parser(options, unescape_with(unescape));
      },
      py::keep_alive<0, 2>());
  module.def(
      "gml_parser",
      [](const ReadOptions& options, std::string weight_key, py::handle unescape) {
        return gml_parser(options, std::move(weight_key), unescape_with(unescape));
      },
      py::keep_alive<0, 3>());
  module.def("array_parser", array_parser);
  module.def(
      "coordinates_parser",
      [](const ReadOptions& options, Vertex vertex_count, Vertex column_count,
         std::uint64_t entries, bool dimacs, bool lettered, int values, const std::string& advice) {
        return coordinates_parser(
            options, {vertex_count, column_count, entries, dimacs, lettered, values, advice});
      },
      "options"_a, "vertex_count"_a, "column_count"_a, "entries"_a, "dimacs"_a = false,
      "lettered"_a = false, "values"_a = 0, "advice"_a = "");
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
  module.def("memberships_parser", [](const ReadOptions& options, Vertex item_count,
                                      const std::vector<std::string>& item_names, bool row_names,
                                      bool takes_any_number) {
    return memberships_parser(options, {item_count, item_names, row_names, takes_any_number});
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
      .def("feed_columns", &Feeder::feed_columns)
      .def("drain", &Feeder::drain)
      .def("finish", &Feeder::finish)
      .def("close", &Feeder::close);
}

void bind_rows(py::module_& module) {
  using Unlocked = py::call_guard<WithoutGil>;
  py::class_<RowParser>(module, "RowParser")
      .def(py::init<const ReadOptions&, EdgeLayout>())
      .def("feed", py::overload_cast<std::string_view>(&RowParser::feed), Unlocked())
      .def(
          "feed_columns",
          [](RowParser& parser, const HeldColumns& held) { return parser.feed(held.columns()); },
          Unlocked())
      .def("row_count", &RowParser::row_count)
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
  bind_row_blocks(module);
  bind_settings(module);
  bind_columns(module);
  bind_parsers(module);
  bind_rows(module);
  module.def("graph_from_pairs", graph_from_pairs, "vertex_count"_a, "pairs"_a, "threads"_a,
             "joining"_a = Joining(), "weights"_a = py::none());
  module.def("graph_from_memberships", graph_from_memberships);
  module.def("graph_from_named_pairs", graph_from_named_pairs);
  module.def("graph_from_dimacs_bits", graph_from_dimacs_bits);
  module.def("numbered_labels", [](Vertex count, Vertex first, int threads) {
    return compute({threads, count},
                   [&](const StopFlag& stop) { return numbered_labels(count, stop, first); });
  });
  module.def("split_records", split_sample);
  module.def("parse_number", parse_number, "text"_a, "decimal_mark"_a = '.');
  module.def("read_time", [](std::string_view text, TimeUnit unit) {
    const Time time = read_time(text, '.', unit);
    return std::tuple(time.day_first, time.month_first, time.is_date);
  });
  module.def("spell_time", spell_time);
  module.def("is_missing_weight", is_missing_weight);
  module.def("is_placeholder", is_placeholder);
  module.def("is_date", is_date);
  module.def("continues_time", continues_time);
  module.def("sign_word_deletes", sign_word_deletes);
  module.def("sign_deletes", [](std::string_view text) { return sign_deletes(text); });
  module.def("find_odd_labels", find_odd_labels);
  module.def("checked_vertex_count", checked_vertex_count);
}

}  // namespace parmce
