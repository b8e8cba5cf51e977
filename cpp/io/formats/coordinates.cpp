// DIMACS and sparse Matrix Market: a declared number of entries between numbered vertices.
#include "graph/build/builder.hpp"
#include "graph/build/projection.hpp"
#include "io/formats/parsers.hpp"
#include "io/text/numbers.hpp"

namespace parmce {
namespace {

class CoordinatesParser final : public ParallelParser {
 public:
  CoordinatesParser(const ReadOptions& options, Coordinates coordinates)
      : ParallelParser(options), file_(std::move(coordinates)) {}

  Reading finish(const StopFlag& stop) override {
    Collector all = merge_collectors();
    const std::string mismatch = "the file declares " + std::to_string(file_.entries) +
                                 (file_.dimacs ? " edges" : " entries") + " but has " +
                                 std::to_string(all.entries) + file_.advice;
    // Some DIMACS files list each edge both ways and count it once.
    const bool doubled = file_.dimacs && all.entries > file_.entries;
    if (all.entries != file_.entries && !doubled) refuse_end(mismatch);
    all.weights.check(options_.threshold, false);
    Reading reading;
    reading.notes = all.weights.notes("row");
    if (options_.joining.projects()) {
      const auto name = [](Vertex item) { return "column " + std::to_string(item + 1); };
      reading.graph = project(file_.vertex_count, file_.column_count, chunks_of(all.pairs),
                              options_.joining, name, stop);
    } else {
      reading.graph = build_graph(file_.vertex_count, std::move(all.pairs), stop, options_.joining);
    }
    if (doubled && reading.graph.edge_count() > file_.entries) refuse_end(mismatch);
    reading.labels = numbered_labels(file_.vertex_count, stop);
    reading.graph.weight_texts = weight_texts(std::move(all.vertex_weights));
    return reading;
  }

 private:
  void read_piece(Tokenizer& tokens, Collector& collector) const override {
    const auto next_field = [&] {
      std::string_view field;
      tokens.next_field(field);
      return field;
    };
    while (tokens.next_record()) {
      if (file_.dimacs && *tokens.position() == 'c') continue;
      if (const std::string_view letter = file_.lettered ? next_field() : "e";
          !opens_edge(letter)) {
        if (letter != "n") continue;
        // Other problems use the letter for other things, so nothing here is an error.
        const double v = parse_number(next_field(), '.').value_or(0);
        if (v >= 1 && v <= file_.vertex_count && v == std::floor(v)) {
          collector.vertex_weights.emplace_back(static_cast<Vertex>(v) - 1, next_field());
        }
        continue;
      }
      const Vertex u = read_vertex_number(next_field(), file_.vertex_count);
      const Vertex v = read_vertex_number(next_field(), file_.column_count);
      ++collector.entries;
      if (Weights::matters(options_.threshold, u == v)) {
        std::optional<GivenWeight> weight = collector.weights.read(next_field());
        if (weight && file_.values > 1) {
          const double imaginary = read_number(next_field(), '.', "imaginary part");
          if (options_.threshold.absolute)
            weight = GivenWeight{std::hypot(weight->value, imaginary)};
        }
        if (weight)
          append_if_kept(collector.pairs, u, v, options_.threshold.weigh(*weight, u == v));
        continue;
      }
      if (file_.values > 0) {
        read_number(next_field(), '.', "weight");
        if (file_.values > 1) read_number(next_field(), '.', "imaginary part");
      }
      collector.pairs.append_pair(u, v);
    }
  }

  // A vertex that is given two weights gets both, which is no number.
  Labels weight_texts(std::vector<std::pair<Vertex, std::string>> given) const {
    std::ranges::sort(given);
    given.erase(std::ranges::unique(given).begin(), given.end());
    Labels texts;
    auto next = given.begin();
    for (Vertex v = 0; !given.empty() && v < file_.vertex_count; ++v) {
      std::string text;
      for (; next != given.end() && next->first == v; ++next) {
        text += (text.empty() ? "" : " and ") + next->second;
      }
      texts.push_back(text);
    }
    return texts;
  }

  // The other letters are vertex weights, and the parameters of a generator.
  static bool opens_edge(std::string_view letter) {
    if (letter == "e" || letter == "a") return true;
    if (letter == "n" || letter == "v" || letter == "d" || letter == "x") return false;
    if (letter == "p") throw InputError("a second `p` line; a file may hold only one graph");
    throw InputError("a DIMACS line cannot begin with " + cite(letter));
  }

  Coordinates file_;
};

}  // namespace

std::unique_ptr<Parser> coordinates_parser(const ReadOptions& options, Coordinates coordinates) {
  return std::make_unique<CoordinatesParser>(options, std::move(coordinates));
}

Reading read_dimacs_bits(std::string_view rows, Vertex vertex_count, const StopFlag& stop) {
  VertexBlocks pairs;
  for (Vertex u = 0; u < vertex_count; ++u) {
    stop.check();
    const std::size_t length = u / 8 + 1;
    if (rows.size() < length) {
      throw InputError("the file ends in row " + std::to_string(u + 1) + " of " +
                       std::to_string(vertex_count));
    }
    for (Vertex v = 0; v <= u; ++v) {
      if ((rows[v / 8] & (0x80 >> v % 8)) != 0) pairs.append_pair(u, v);
    }
    rows.remove_prefix(length);
  }
  if (!rows.empty()) throw InputError("the file goes on after its last row");
  return {
      build_graph(vertex_count, std::move(pairs), stop), numbered_labels(vertex_count, stop), {}};
}

}  // namespace parmce
