// Pajek: sections that begin with a starred word, over vertices numbered from 1.
#include <algorithm>
#include <unordered_map>

#include "graph/build/limits.hpp"
#include "io/formats/parsers.hpp"
#include "io/text/numbers.hpp"

namespace parmce {
namespace {

std::string_view next_field(Tokenizer& tokens) {
  std::string_view field;
  tokens.next_field(field);
  return field;
}

// A quoted name ends at a quote before a blank, since few writers escape the quotes inside one.
std::string read_name(std::string_view line) {
  if (!line.starts_with('"')) return std::string(line.substr(0, line.find_first_of(" \t")));
  std::string name;
  for (std::size_t i = 1; i < line.size(); ++i) {
    if (line.substr(i).starts_with("\\\"") && line.find('"', i + 2) != std::string_view::npos) {
      ++i;
    } else if (line[i] == '"' &&
               (i + 1 == line.size() || line[i + 1] == ' ' || line[i + 1] == '\t')) {
      return name;
    }
    name += line[i];
  }
  throw UnclosedQuote();
}

class PajekParser final : public SerialParser {
 public:
  PajekParser(const ReadOptions& options, Unescape unescape)
      : SerialParser(options), unescape_(std::move(unescape)) {}

  Reading finish(const StopFlag& stop) override {
    if (!declared_) refuse_end("the file has no *Vertices line");
    if (matrix_is_short()) refuse_end(kShortMatrix);
    if (!has_links_ && !names_.empty() && names_.size() < vertex_count_) {
      refuse_end("the file ends after " + std::to_string(names_.size()) + " of its " +
                 std::to_string(vertex_count_) + " vertices");
    }
    weights_.check(options_.threshold, false);
    Labels ids = numbered_labels(vertex_count_, stop);
    Labels names;
    for (Vertex v = 0; v < vertex_count_ && !names_.empty(); ++v) {
      stop.check();
      const auto named = names_.find(v);
      names.push_back(named == names_.end() || named->second.empty() ? ids[v] : named->second);
    }
    Reading reading = build_named(std::move(ids), std::move(names), {}, std::move(pairs_),
                                  options_.joining, stop);
    reading.graph.duplicate_edges -= reversed_;
    weights_.add(cell_weights_);
    reading.add_notes(weights_.notes("edge"));
    return reading;
  }

 private:
  enum class Section { kNone, kVertices, kPairs, kLists, kMatrix, kOther };
  static constexpr const char* kShortMatrix = "the *Matrix has too few cells";

  void read_line(Tokenizer& tokens) override {
    if (tokens.at_line_end()) return;
    if (*tokens.position() == '*') return open_section(tokens);
    switch (section_) {
      case Section::kNone:
        throw InputError("a Pajek file must begin with *Vertices");
      case Section::kVertices:
        return read_vertex(tokens);
      case Section::kPairs:
        return read_pair(tokens);
      case Section::kLists:
        return read_list(tokens);
      case Section::kMatrix:
        return read_cells(tokens);
      case Section::kOther:
        return;
    }
  }

  void open_section(Tokenizer& tokens) {
    if (matrix_is_short()) throw InputError(kShortMatrix);
    std::string word(next_field(tokens));
    std::ranges::transform(word, word.begin(), [](unsigned char c) { return std::tolower(c); });
    if (word == "*partition" || word == "*vector" || word == "*permutation" || word == "*cluster" ||
        word == "*hierarchy") {
      section_ = Section::kOther;
    } else if (word == "*network" || word == "*vertices") {
      // A partition or a vector repeats the *Vertices line.
      if (word == "*vertices" && section_ == Section::kOther) return;
      if (declared_) throw InputError("a second network; a file may hold only one");
      section_ = Section::kNone;
      if (word == "*vertices") declare_vertices(tokens);
    } else if (word == "*edges" || word == "*arcs") {
      open_links(Section::kPairs, word == "*arcs");
    } else if (word == "*edgeslist" || word == "*arcslist") {
      open_links(Section::kLists, word == "*arcslist");
    } else if (word == "*matrix") {
      open_links(Section::kMatrix, first_mode_ == 0);
      cells_ = 0;
    } else {
      throw InputError("Pajek has no section " + cite(word));
    }
  }

  void declare_vertices(Tokenizer& tokens) {
    vertex_count_ = checked_vertex_count(next_field(tokens));
    const std::uint64_t first_mode = parse_count(next_field(tokens)).value_or(0);
    first_mode_ = first_mode < vertex_count_ ? first_mode : 0;
    declared_ = true;
    section_ = Section::kVertices;
  }

  void open_links(Section section, bool directed) {
    if (!declared_) throw InputError("edges come before the *Vertices line");
    section_ = section;
    directed_ = directed;
    has_links_ = true;
  }

  void read_vertex(Tokenizer& tokens) {
    const Vertex v = read_vertex_number(next_field(tokens), vertex_count_);
    std::string name = read_name(tokens.rest_of_line());
    if (name.size() > kMaxLabelBytes) throw InputError(kLongLabel);
    if (name.find('&') != std::string::npos) name = unescape_(name);
    if (!names_.emplace(v, std::move(name)).second) {
      throw InputError("vertex " + std::to_string(v + 1) + " is listed twice");
    }
  }

  void read_pair(Tokenizer& tokens) {
    const Vertex u = read_vertex_number(next_field(tokens), vertex_count_);
    const Vertex v = read_vertex_number(next_field(tokens), vertex_count_);
    const std::string_view weight =
        Weights::matters(options_.threshold, u == v) ? next_field(tokens) : "";
    // Drawing options, a letter or two each, may follow without a weight.
    const bool absent = weight.empty() || (weight.size() <= 2 && std::islower(weight[0] & 0x7F));
    if (const auto value = absent ? GivenWeight{1} : weights_.read(weight)) link(u, v, *value);
  }

  void read_list(Tokenizer& tokens) {
    const Vertex u = read_vertex_number(next_field(tokens), vertex_count_);
    for (std::string_view field; tokens.next_field(field);) {
      link(u, read_vertex_number(field, vertex_count_), {1});
    }
  }

  // In a two-mode network the rows are the first mode and the columns the second.
  std::uint64_t matrix_width() const { return vertex_count_ - first_mode_; }
  std::uint64_t matrix_cells() const {
    return matrix_width() * (first_mode_ == 0 ? vertex_count_ : first_mode_);
  }
  bool matrix_is_short() const { return section_ == Section::kMatrix && cells_ < matrix_cells(); }

  void read_cells(Tokenizer& tokens) {
    for (std::string_view field; tokens.next_field(field); ++cells_) {
      if (cells_ == matrix_cells()) throw InputError("the *Matrix has too many cells");
      const std::optional<GivenWeight> weight = cell_weights_.read(field);
      if (!weight || (weight->value == 0 && !options_.threshold.weighs_zero())) continue;
      link(cells_ / matrix_width(), first_mode_ + cells_ % matrix_width(), *weight);
    }
  }

  void link(Vertex u, Vertex v, const GivenWeight& weight) {
    const std::optional<Decimal> kept = options_.threshold.weigh(weight, u == v);
    append_if_kept(pairs_, u, v, kept);
    if (kept && options_.joining.mutual && !directed_ && u != v) {
      pairs_.append_pair(v, u);
      ++reversed_;
    }
  }

  Section section_ = Section::kNone;
  bool declared_ = false;
  bool has_links_ = false;
  bool directed_ = false;
  Vertex vertex_count_ = 0;
  Vertex first_mode_ = 0;
  std::uint64_t cells_ = 0;
  std::uint64_t reversed_ = 0;  // Pairs added here so that an undirected edge counts as mutual.
  std::unordered_map<Vertex, std::string> names_;
  Weights weights_;
  Weights cell_weights_;  // A missing cell is no edge, with or without a threshold.
  VertexBlocks pairs_;
  Unescape unescape_;
};

}  // namespace

std::unique_ptr<Parser> pajek_parser(const ReadOptions& options, Unescape unescape) {
  return std::make_unique<PajekParser>(options, std::move(unescape));
}

}  // namespace parmce
