#include "io/formats/edge_list.hpp"

#include <algorithm>

#include "graph/builder.hpp"
#include "io/text/numbers.hpp"

namespace parmce {
namespace {

constexpr auto kNowhere = std::string_view::npos;

// The value of `key` in a Python dictionary such as {'weight': 4, 'kind': 'a'}, or nothing.
std::string_view attribute(std::string_view dictionary, std::string_view key) {
  int depth = 0;
  for (std::size_t i = 0; i < dictionary.size(); ++i) {
    const char c = dictionary[i];
    depth += static_cast<int>(c == '{') - static_cast<int>(c == '}');
    if (c != '\'' && c != '"') continue;
    const std::size_t first = ++i;
    while (i < dictionary.size() && dictionary[i] != c) i += dictionary[i] == '\\' ? 2 : 1;
    if (i >= dictionary.size()) break;
    if (depth != 1 || dictionary.substr(first, i - first) != key) continue;
    if (!dictionary.substr(i + 1).starts_with(':')) continue;
    std::string_view value = dictionary.substr(i + 2);
    value = value.substr(0, value.find_first_of(",}"));
    if (value.ends_with(')')) value.remove_prefix(value.find('(') + 1);  // np.float64(0.5)
    value.remove_prefix(std::min(value.find_first_not_of(" '\""), value.size()));
    value = value.substr(0, value.find_last_not_of(" '\")") + 1);
    return value == "None" ? "null" : value;
  }
  return {};
}

// Blanks split "2024-03-05 2:30 PM +0100" into fields. Says whether `field` goes on with `time`.
bool continues_time(std::string_view time, std::string_view field) {
  if (field.empty()) return false;
  if (time.find(':') == kNowhere) {
    return is_digit(field[0]) && field.find(':') <= 2 && !parse_number(time);
  }
  const bool offset = (field[0] == '+' || field[0] == '-') &&
                      (field.size() == 5 || field.find(':') == 3) && field.find('.') == kNowhere;
  return offset || field == "AM" || field == "PM" || field == "am" || field == "pm";
}

// Cuts `a (relation) b` in two, as Cytoscape names an edge.
void split_edge_name(std::string_view relation, EdgeRow& row) {
  const std::string_view name = row.source;
  const std::string middle = " (" + std::string(relation) + ") ";
  const std::size_t place = name.find(middle);
  if (place == kNowhere || place != name.rfind(middle)) {
    throw InputError("the edge's name " + cite(name) + " does not show its two ends; export the " +
                     "network from Cytoscape as SIF or GraphML");
  }
  row.source = name.substr(0, place);
  row.target = name.substr(place + middle.size());
}

constexpr char kAfterFamily = '\0';  // No text holds it.

// Labels the vertices with their ids if those tell them apart, else their families, else both.
void shorten_family_labels(Reading& reading, VertexBlocks& pairs, const StopFlag& stop) {
  const auto rename = [&](const auto& name_of) {
    Labels names;
    for (Vertex v = 0; v < reading.labels.size(); ++v) {
      const std::string_view label = reading.labels[v];
      const std::size_t end = std::min(label.find(kAfterFamily), label.size());
      names.push_back(name_of(label.substr(0, end), label.substr(std::min(end + 1, label.size()))));
    }
    if (!sort_labels(names, pairs, stop)) return false;
    reading.labels = std::move(names);
    return true;
  };
  using Text = std::string_view;
  if (rename([](Text, Text id) { return id; })) return;
  if (rename([](Text family, Text) { return family; })) {
    reading.notes.emplace_back("the ids recur in several families, so the labels are the families");
  } else if (rename(
                 [](Text family, Text id) { return std::string(family).append(":").append(id); })) {
    reading.notes.emplace_back("the ids recur in several families, so the labels are FAMILY:ID");
  } else {
    throw InputError("neither the ids nor the families, nor both, tell the samples apart");
  }
}

class EdgeListParser final : public ParallelParser {
 public:
  EdgeListParser(const ReadOptions& options, EdgeLayout layout, DeclaredSize declared)
      : ParallelParser(options), layout_(std::move(layout)), declared_(std::move(declared)) {}

  Reading finish(const StopFlag& stop) override {
    Collector all = merge_collectors();
    const std::uint64_t rows = all.entries;
    if (rows < declared_.rows && declared_.binding) refuse_end(declared_.shortfall(rows));
    if (std::ranges::count(declared_.suspect_rows, rows) > 0) {
      throw InputError("the file opens with what could be its numbers of vertices and edges; " +
                       std::string("give --header to skip them, or --no-header"));
    }
    all.weights.refuse_if_all_absent();
    Reading reading = label_vertices(all, stop);
    if (layout_.source_family != kNoColumn) shorten_family_labels(reading, all.pairs, stop);
    reading.graph = build_graph(reading.labels.size(), std::move(all.pairs), stop, options_.mutual);
    reading.add_notes(all.weights.notes("row"));
    if (rows < declared_.rows) reading.notes.push_back(declared_.shortfall(rows));
    return reading;
  }

 private:
  void read_piece(Tokenizer& tokens, Collector& collector) const override {
    EdgeRowReader reader(tokens, layout_, options_, collector.weights);
    static_assert(kSmallIntegers > 99'999'999);
    // A digit as the delimiter would run two integers together.
    const bool quick = reader.plain() && !is_digit(options_.dialect.delimiter);
    for (EdgeRow row;; ++collector.entries) {
      if (Vertex u = 0, v = 0; quick && tokens.next_integer_pair(u, v)) {
        collector.pairs.append_pair(u, v);
        continue;
      }
      if (!reader.next(row)) break;
      if (row.action == RowAction::kInsert) {
        collector.add_edge(row.source, row.target);
      } else {
        collector.add_vertex(row.source);
        collector.add_vertex(row.target);
      }
    }
    collector.labels.flush();
  }

  EdgeLayout layout_;
  DeclaredSize declared_;
};

}  // namespace

EdgeRowReader::EdgeRowReader(Tokenizer& tokens, const EdgeLayout& layout,
                             const ReadOptions& options, Weights& weights)
    : tokens_(tokens),
      layout_(layout),
      options_(options),
      weights_(weights),
      last_column_(std::max({layout.source, layout.target, layout.weight, layout.sign, layout.time,
                             layout.source_family, layout.target_family, layout.relation})),
      plain_(layout.source == 0 && last_column_ == 1 && layout.target == 1 &&
             !options.threshold.is_set() && !layout.leading_signs && layout.header_width == 0 &&
             layout.placeholder.empty()) {}

bool EdgeRowReader::next(EdgeRow& row) {
  while (tokens_.next_record()) {
    if (!layout_.header_line.empty() && tokens_.line_is(layout_.header_line)) continue;
    if (!(plain_ ? read_pair(row) : read_columns(row))) continue;
    if (layout_.bipartite) {
      const bool lone = row.source.data() == row.target.data();
      row.source = made_labels_.emplace_back("L").append(row.source);
      row.target = lone ? row.source : made_labels_.emplace_back("R").append(row.target);
    }
    return true;
  }
  return false;
}

// The common case of read_columns, without its loop.
bool EdgeRowReader::read_pair(EdgeRow& row) {
  row.action = RowAction::kInsert;
  row.source = row.target = {};
  tokens_.next_field(row.source);
  const bool quoted = tokens_.quoted();
  const bool both = tokens_.next_field(row.target);
  if (both && tokens_.dialect().delimiter == ' ') return true;
  if (!row.source.empty() && !row.target.empty()) return true;
  for (std::string_view field; tokens_.next_field(field);) {
    if (!field.empty()) throw InputError("an endpoint is empty");
  }
  return settle_lone_label(row, quoted);
}

bool EdgeRowReader::read_columns(EdgeRow& row) {
  const Dialect& dialect = tokens_.dialect();
  const bool blanks = dialect.delimiter == ' ';
  row = {};
  std::string_view field;
  bool more = tokens_.next_field(field);
  if (layout_.leading_signs && (field == "+" || field == "-") && !tokens_.quoted()) {
    if (field == "-") row.action = RowAction::kDelete;
    more = tokens_.next_field(field);
    if (!more) throw InputError("the row has a sign but no label");
  }

  std::string_view weight;
  std::string_view sign;
  std::string_view dictionary;
  std::string_view source_family;
  std::string_view target_family;
  std::string_view relation;
  int endpoints = 0;
  int width = 0;  // Up to the last field that is not empty.
  bool quoted = false;
  for (int column = 0; more; ++column, more = tokens_.next_field(field)) {
    if (field.empty() && !blanks) continue;
    if (column == layout_.time) {
      row.time = field;
    } else if (blanks && column == layout_.time + 1 && !row.time.empty() && !tokens_.quoted() &&
               field.data() == row.time.data() + row.time.size() + 1 &&
               continues_time(row.time, field)) {
      row.time = {row.time.data(), row.time.size() + 1 + field.size()};
      --column;
      continue;
    }
    width = column + 1;
    if (column == layout_.source || column == layout_.target) {
      (column == layout_.source ? row.source : row.target) = field;
      quoted = tokens_.quoted();
      ++endpoints;
    } else if (field.starts_with('{') && dictionary.empty()) {
      dictionary = field;
    }
    if (column == layout_.weight) weight = field;
    if (column == layout_.sign) sign = field;
    if (column == layout_.source_family) source_family = field;
    if (column == layout_.target_family) target_family = field;
    if (column == layout_.relation) relation = field;
  }

  if (layout_.header_width != 0 && width > layout_.header_width) {
    throw InputError("the row has more fields than the header; quote a label that holds the " +
                     std::string("delimiter, or ignore further fields with --columns"));
  }
  const auto settle_sign = [&] {
    if (layout_.sign != kNoColumn && sign != "+" &&
        (sign == "-" || read_number(sign, dialect.decimal_mark, "sign") < 0)) {
      row.action = RowAction::kDelete;
    }
  };
  if (layout_.relation != kNoColumn && width > 0) {
    split_edge_name(relation, row);
  } else if (endpoints < 2) {
    if (width == 0) return false;
    const bool source_alone = endpoints == 1 && row.source.data() != nullptr;
    const bool has_time_or_sign = !row.time.empty() || !sign.empty();
    if (!source_alone || layout_.source_family != kNoColumn ||
        (width > layout_.source + 1 && !has_time_or_sign)) {
      throw InputError("an endpoint is empty or missing");
    }
    if (!sign.empty()) settle_sign();
    return settle_lone_label(row, quoted);
  }
  if (!layout_.placeholder.empty()) {
    const bool unnamed = row.source == layout_.placeholder || row.target == layout_.placeholder;
    if (unnamed && !layout_.placeholder_advice.empty())
      throw InputError(layout_.placeholder_advice);
    if (weight == layout_.placeholder) weight = "NA";
  }
  if (layout_.source_family != kNoColumn) {
    row.source =
        made_labels_.emplace_back(source_family).append(1, kAfterFamily).append(row.source);
    row.target =
        made_labels_.emplace_back(target_family).append(1, kAfterFamily).append(row.target);
  }
  settle_sign();
  if (options_.threshold.is_set() && row.action == RowAction::kInsert) {
    if (!dictionary.empty() && (weight.empty() || weight.starts_with('{'))) {
      weight = attribute(dictionary, layout_.weight_key);
    }
    if (!weights_.keeps(options_.threshold, weight, dialect.decimal_mark)) {
      row.action = RowAction::kDeclare;
    }
  }
  return true;
}

// Returns false for a row of empty cells.
bool EdgeRowReader::settle_lone_label(EdgeRow& row, bool quoted) const {
  if (!row.target.empty()) throw InputError("an endpoint is empty");
  if (row.source.empty() && !(quoted && tokens_.dialect().delimiter == ' ')) return false;
  if (!quoted && row.source.find_first_of(layout_.foreign_delimiters) != kNowhere) {
    throw InputError(cite(row.source) + " is not delimited like the other rows; if it is one " +
                     "label, quote it or give --delimiter");
  }
  row.action = row.action == RowAction::kDelete ? RowAction::kRemove : RowAction::kDeclare;
  row.target = row.source;
  return true;
}

std::unique_ptr<Parser> edge_list_parser(const ReadOptions& options, EdgeLayout layout,
                                         DeclaredSize declared) {
  return std::make_unique<EdgeListParser>(options, std::move(layout), std::move(declared));
}

}  // namespace parmce
