// A coverage-guided fuzzer for the C++ parsers; scripts/fuzz.py builds and runs it.
//
//   fuzz_parsers PARSER SECONDS SEED FINDING SAMPLE...
//
// Besides what the sanitizers see, it checks that a graph is well formed, and that neither the
// graph nor the line of a refusal depends on where the text is cut. It needs only the compiler's
// trace-pc hook, so it also builds with GCC, which has no libFuzzer.
#include <sanitizer/common_interface_defs.h>

#include <array>
#include <bit>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <random>
#include <sstream>

#include "base/stopwatch.hpp"
#include "base/threads/arena.hpp"
#include "graph/build/stored.hpp"
#include "io/formats/parsers.hpp"
#include "io/parse/odd_labels.hpp"
#include "io/parse/row_parser.hpp"
#include "io/text/numbers.hpp"
#include "io/text/records.hpp"

namespace {

using namespace parmce;
using Random = std::mt19937_64;

constexpr std::size_t kMaxInputBytes = 1024;
constexpr std::size_t kMaxDeclaredDigits = 4;  // More vertices would only slow the run down.

constexpr std::string_view kRefused = "refused at ";

std::array<std::uint8_t, 1 << 13> hits;
std::string current_input;
const char* finding_path = nullptr;

void save_finding() { std::ofstream(finding_path, std::ios::binary) << current_input; }

void require(bool holds, const char* what) {
  if (holds) return;
  std::cerr << "broken: " << what << '\n';
  save_finding();
  std::_Exit(1);
}

// The first bytes of an input choose the options.
struct Choices {
  static constexpr std::size_t kBytes = 8;
  std::uint64_t bits = 0;

  unsigned pick(unsigned count) { return std::exchange(bits, bits / count) % count; }
  bool flip() { return pick(2) == 1; }
};

ReadOptions pick_options(Choices& choices, bool table) {
  ReadOptions options;
  options.dialect.quote = table ? '"' : 0;
  if (table) {
    options.dialect.delimiter = " ,\t;"[choices.pick(4)];
    options.dialect.decimal_mark = ".,"[choices.pick(2)];
    options.dialect.has_tags = choices.flip();
  }
  if (choices.flip()) options.threshold.min = 1;
  if (choices.pick(4) == 0) options.threshold.max = 2;
  options.threshold.absolute = choices.flip();
  options.threshold.mirror = static_cast<Threshold::Mirror>(choices.pick(3));
  options.joining.mutual = choices.flip();
  options.joining.keeps_weights = options.threshold.keeps_weights = choices.flip();
  if (choices.pick(4) == 0) {
    options.threshold = {};
    options.joining.measure = Measure::kRepeats;
    options.joining.least = 1 + choices.pick(3);
  }
  return options;
}

EdgeLayout pick_layout(Choices& choices, ReadOptions& options) {
  EdgeLayout layout;
  options.dialect.attributes_from = 2;
  if (options.threshold.reads_weights()) layout.weight = 2;
  if (choices.flip()) std::swap(layout.source, layout.target);
  layout.header_width = options.dialect.table_width = static_cast<int>(choices.pick(4));
  layout.refuses_wider_rows = layout.header_width == 3;
  layout.tallies_ends = true;
  if (choices.flip()) layout.header_line = "source,target";
  if (choices.flip()) layout.foreign_delimiters = "|";
  if (choices.pick(4) == 0) layout.missing = {"-"};
  layout.refuses_placeholders = choices.flip();
  layout.bipartite = choices.flip();
  return layout;
}

std::unique_ptr<Parser> make_parser(std::string_view name, Choices choices) {
  const bool table = name == "edges" || name == "groups" || name == "neighbors" || name == "matrix";
  ReadOptions options = pick_options(choices, table);
  const bool may_project =
      name == "edges" || name == "neighbors" || name == "matrix" || name == "coordinates";
  if (may_project && options.joining.measure == Measure::kRepeats && choices.flip()) {
    options.joining.measure = Measure::kSharedItems;
  }
  if (name == "edges") {
    EdgeLayout layout = pick_layout(choices, options);
    if (!options.joining.projects() && choices.pick(4) == 0) {
      layout.source_family = 2;
      layout.target_family = 3;
    } else if (choices.pick(4) == 0) {
      layout.target = layout.source;
      layout.relation = 2;
    }
    return edge_list_parser(options, std::move(layout));
  }
  if (name == "groups") return groups_parser(options);
  if (name == "neighbors") return neighbors_parser(options, choices.flip());
  const auto unescape = [](std::string_view text) { return std::string(text.substr(1)); };
  if (name == "pajek") return pajek_parser(options, unescape);
  if (name == "gml") return gml_parser(options, "", unescape);
  const Vertex size = choices.pick(5);
  const auto cells = static_cast<ListedCells>(choices.pick(5));
  if (name == "array") return array_parser(options, size, cells);
  if (name == "phylip") {
    return phylip_parser(options, {size, cells, std::string("\t ", choices.pick(3))});
  }
  if (name == "metis") {
    return metis_parser(options, {size, choices.pick(4), choices.pick(2), choices.flip()});
  }
  if (name == "coordinates") {
    const bool dimacs = choices.flip();
    const int values = static_cast<int>(choices.pick(3));
    const Vertex columns = options.joining.projects() ? choices.pick(5) : size;
    return coordinates_parser(options,
                              {size, columns, choices.pick(4), dimacs, dimacs, values, ""});
  }
  require(name == "matrix", "the parser's name is known");
  std::vector<std::string> names = {"a", "b", "c", "a"};
  names.resize(choices.flip() ? size : 0);
  if (options.joining.projects()) {
    return memberships_parser(options, {size, names, choices.flip(), choices.flip()});
  }
  return matrix_parser(options, {size, names, choices.flip(), cells, choices.pick(4) == 0});
}

std::string describe(const Reading& reading) {
  const Adjacency& neighbors = reading.graph.neighbors;
  require(reading.labels.size() == neighbors.size(), "each vertex has a label");
  std::ostringstream text;
  text << find_odd_labels(reading.labels, 2).size() << ' ';
  for (const std::string& note : reading.notes) text << note << ' ';
  text << reading.graph.self_loops << ' ' << reading.graph.duplicate_edges;
  for (Vertex v = 0; v < neighbors.size(); ++v) {
    require(v == 0 || label_less(reading.labels[v - 1], reading.labels[v]), "labels ascend");
    require(std::ranges::is_sorted(neighbors[v], std::less_equal()), "lists ascend");
    text << '\n' << reading.labels[v];
    for (const Vertex w : neighbors[v]) {
      require(w != v && w < neighbors.size(), "a neighbour is another vertex");
      require(std::ranges::binary_search(neighbors[w], v), "lists are symmetric");
      text << ' ' << w;
    }
  }
  if (const auto& weights = reading.graph.edge_weights) {
    text << '\n' << weights->exponent;
    for (const std::uint64_t weight : weights->low) text << ' ' << weight;
  }
  try {
    Graph copy = reading.graph;
    check_stored(copy, StopFlag());
  } catch (const InputError& error) {
    require(false, error.what());
  }
  return text.str();
}

std::string parse_graph(Parser& parser, std::string_view text, std::size_t step) {
  const StopFlag stop;
  LineBuffer buffer;
  std::string lines;
  for (std::size_t i = 0; i < text.size(); i += step) {
    buffer.append(text.substr(i, step));
    if (i + step >= text.size()) buffer.close();
    if (buffer.whole_bytes() == 0) continue;
    buffer.take(lines);
    const std::vector<char> exact(lines.begin(), lines.end());  // So that overruns are seen.
    lines.erase(0, parser.parse({exact.data(), exact.size()}, stop));
  }
  if (!lines.empty()) refuse_line(parser.line(), "unclosed");
  return describe(parser.finish(stop));
}

std::string parse_rows(Choices choices, std::string_view text, std::size_t step) {
  ReadOptions options = pick_options(choices, true);
  EdgeLayout layout = pick_layout(choices, options);
  layout.leading_signs = choices.flip();
  if (choices.flip()) layout.time = 2;
  if (choices.flip()) layout.sign = 3;
  layout.time_unit = static_cast<TimeUnit>(choices.pick(static_cast<int>(TimeUnit::kDate) + 1));
  split_records(text, options.dialect, choices.flip(), text.size(), 3);
  RowParser parser(options, layout);
  std::ostringstream seen;
  const auto record = [&](const RowBlock& rows) {
    require(rows.times.size() == (layout.time == kNoColumn ? 0 : rows.size()), "a time a row");
    for (std::size_t i = 0; i < rows.size(); ++i) {
      seen << static_cast<int>(rows.actions[i]) << rows.source(i) << ' ' << rows.target(i) << ' '
           << (rows.time(i) == kNoTime ? "" : spell_time(rows.time(i), rows.has_dates)) << '\n';
    }
    const std::string stored = rows.to_bytes();
    require(RowBlock::from_bytes(stored).to_bytes() == stored, "stored rows read back");
    parser.check();
  };
  for (std::size_t i = 0; i < text.size(); i += step) record(parser.feed(text.substr(i, step)));
  record(parser.finish());
  if (choices.pick(8) == 0) seen << RowBlock::from_bytes(text).size();
  return seen.str();
}

// Deals the words of `text` out to columns of each type, and feeds those to a parser of tables.
std::string parse_columns(Choices choices, std::string_view text, std::size_t step) {
  const std::size_t width = 1 + choices.pick(5);
  const char* const name = std::array{"edges", "groups", "neighbors", "matrix"}[choices.pick(4)];
  std::vector<std::vector<std::string_view>> texts(width);
  std::vector<std::vector<double>> doubles(width);
  std::vector<std::vector<std::int64_t>> integers(width);
  std::array<bool, kMaxInputBytes> voids{};
  for (std::size_t i = 0; !text.empty(); ++i) {
    const std::string_view word = text.substr(0, text.find_first_of(" ,\n"));
    text.remove_prefix(std::min(word.size() + 1, text.size()));
    texts[i % width].push_back(word);
    doubles[i % width].push_back(parse_number(word).value_or(std::nan("")));
    integers[i % width].push_back(static_cast<std::int64_t>(parse_count(word).value_or(-1)));
    voids[i / width] = word.starts_with('#');
  }
  const unsigned types = choices.pick(1 << 15);
  const std::unique_ptr<Parser> parser = make_parser(name, choices);
  const StopFlag stop;
  for (std::size_t row = 0; row < texts.back().size(); row += step) {
    const std::size_t count = std::min(step, texts.back().size() - row);
    Columns columns(width);
    for (std::size_t i = 0; i < width; ++i) {
      const unsigned type = types >> 3 * i & 7;
      columns[i].values = InputColumn::Texts(&texts[i][row], count);
      if (type % 4 == 1) columns[i].values = InputColumn::Doubles(&doubles[i][row], count);
      if (type % 4 == 2) columns[i].values = InputColumn::Integers(&integers[i][row], count);
      if (type >= 4) columns[i].voids = {&voids[row], count};
    }
    parser->parse_columns(columns, stop);
  }
  return describe(parser->finish(stop));
}

std::string outcome(std::string_view name, std::string_view input, std::size_t step) {
  Choices choices;
  std::memcpy(&choices.bits, input.data(), Choices::kBytes);
  const std::string_view text = input.substr(Choices::kBytes);
  try {
    if (name == "rows") return parse_rows(choices, text, step);
    if (name == "columns") return parse_columns(choices, text, step);
    if (name == "bits") return describe(read_dimacs_bits(text, choices.pick(40), StopFlag()));
    return parse_graph(*make_parser(name, choices), text, step);
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    return std::string(kRefused).append(message.substr(0, message.find(':')));
  }
}

std::string mutate(std::string input, const std::vector<std::string>& corpus, Random& random) {
  constexpr std::string_view kTelling = "\n\r\t \"\",;#%{}[]*&+-.:/019ace";
  for (int round = std::countr_zero(random() | 16); round >= 0; --round) {
    const std::size_t place = random() % (input.size() + 1);
    const std::string& other = corpus[random() % corpus.size()];
    const std::string piece = other.substr(random() % other.size(), random() % 40);
    switch (random() % 6) {
      case 0:
        input.erase(place, 1 + random() % 8);
        break;
      case 1:
        input.insert(place, piece);
        break;
      case 2:
        input.insert(place, 1, kTelling[random() % kTelling.size()]);
        break;
      case 3:
        input.replace(place, 1, 1, kTelling[random() % kTelling.size()]);
        break;
      case 4:
        input.replace(place, 1, 1, static_cast<char>(random()));
        break;
      default:
        input[random() % Choices::kBytes] = static_cast<char>(random());
    }
    input.resize(std::clamp(input.size(), Choices::kBytes, kMaxInputBytes));
  }
  return input;
}

bool has_long_number(std::string_view text) {
  std::size_t run = 0;
  return std::ranges::any_of(text, [&](char c) {
    run = is_digit(c) ? run + 1 : 0;
    return run > kMaxDeclaredDigits;
  });
}

// Whether the last run took some block a number of times, roughly, that no run did before.
bool found_new_path() {
  static std::array<std::uint8_t, hits.size()> seen;
  bool is_new = false;
  for (std::size_t i = 0; i < hits.size(); ++i) {
    if (hits[i] == 0) continue;
    const std::uint8_t magnitude = std::bit_floor(std::exchange(hits[i], 0));
    is_new |= (seen[i] & magnitude) == 0;
    seen[i] |= magnitude;
  }
  return is_new;
}

void fuzz(std::string_view name, double seconds, Random random, std::vector<std::string> corpus) {
  std::size_t runs = 0;
  std::size_t accepted = 0;
  std::vector<std::string> good;
  for (const Stopwatch watch; watch.seconds() < seconds;) {
    // Most mutations spoil a file, so half of them start from one that is still good.
    const std::vector<std::string>& parents = good.empty() || runs % 2 == 0 ? corpus : good;
    current_input = mutate(parents[random() % parents.size()], corpus, random);
    ++runs;
    if (name == "pajek" && has_long_number(current_input)) continue;
    const std::string whole = outcome(name, current_input, kMaxInputBytes);
    if (found_new_path()) {
      corpus.push_back(current_input);
      if (!whole.starts_with(kRefused)) good.push_back(current_input);
    }
    require(whole == outcome(name, current_input, 1 + random() % 9), "cuts make no difference");
    hits = {};
    accepted += whole.starts_with(kRefused) ? 0 : 1;
  }
  std::cout << name << ": " << runs << " inputs, " << accepted << " of them read, " << corpus.size()
            << " in the corpus\n";
}

}  // namespace

// NOLINTNEXTLINE(bugprone-reserved-identifier): the compiler calls it in every basic block.
extern "C" __attribute__((no_sanitize("address", "undefined"))) void __sanitizer_cov_trace_pc() {
  const auto place = reinterpret_cast<std::uintptr_t>(__builtin_return_address(0));
  ++hits[(place ^ place >> 13) % hits.size()];
}

int main(int count, char** arguments) {
  if (count < 6) return 2;
  finding_path = arguments[4];
  __sanitizer_set_death_callback(save_finding);
  std::vector<std::string> corpus;
  for (int i = 5; i < count; ++i) {
    std::ostringstream sample;
    sample << std::string(Choices::kBytes, '\0') << std::ifstream(arguments[i]).rdbuf();
    corpus.push_back(sample.str());
  }
  const Random random(std::stoull(arguments[3]));
  run_in_arena(1, [&] { fuzz(arguments[1], std::stod(arguments[2]), random, corpus); });
}
