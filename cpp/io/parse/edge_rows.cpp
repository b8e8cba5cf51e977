#include "io/parse/edge_rows.hpp"

#include <algorithm>

#include "io/text/numbers.hpp"

namespace parmce {
namespace {

constexpr auto kNowhere = std::string_view::npos;
// A leading sign, and a time's clock, half of the day and offset, may take fields of their own.
constexpr int kSpareCells = 4;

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

bool is_wordless(std::string_view label) {
  return std::ranges::none_of(label, [](unsigned char c) { return c >= 0x80 || std::isalnum(c); });
}

}  // namespace

std::optional<bool> sign_word_deletes(std::string_view text) {
  const auto is = [&](std::string_view word) { return is_word(text, word); };
  static constexpr std::string_view kInserting[] = {"+",      "add",      "added",     "addition",
                                                    "insert", "inserted", "insertion", "ins",
                                                    "create", "created"};
  static constexpr std::string_view kDeleting[] = {"-",      "remove",  "removed",  "removal",
                                                   "delete", "deleted", "deletion", "del"};
  if (std::ranges::any_of(kInserting, is)) return false;
  if (std::ranges::any_of(kDeleting, is)) return true;
  return std::nullopt;
}

bool sign_deletes(std::string_view text, char decimal_mark) {
  if (const auto number = parse_number(text, decimal_mark)) return *number < 0;
  if (const auto deletes = sign_word_deletes(text)) return *deletes;
  throw InputError("a sign must be a number, +, -, or a word such as add or remove, not " +
                   cite(text));
}

bool continues_time(std::string_view time, std::string_view field) {
  if (field.empty()) return false;
  if (time.find(':') == kNowhere) {
    return is_digit(field[0]) && field.find(':') <= 2 && !parse_number(time);
  }
  const bool offset = (field[0] == '+' || field[0] == '-') &&
                      (field.size() == 5 || field.find(':') == 3) && field.find('.') == kNowhere;
  return offset || field == "AM" || field == "PM" || field == "am" || field == "pm";
}

EdgeRowReader::EdgeRowReader(const EdgeLayout& layout, const ReadOptions& options, Weights& weights)
    : layout_(layout),
      options_(options),
      weights_(weights),
      blanks_(options.dialect.delimiter == ' ') {
  const int last = std::max({layout.source, layout.target, layout.weight, layout.sign, layout.time,
                             layout.source_family, layout.target_family, layout.relation});
  cells_.resize(last + 1 + kSpareCells);
  plain_ = layout.source == 0 && layout.target == 1 && last == 1 &&
           !options.threshold.reads_weights() && !layout.leading_signs && !layout.bipartite &&
           !layout.refuses_wider_rows && layout.missing.empty();
}

// Returns false if the row gives nothing.
bool EdgeRowReader::interpret(EdgeRow& row) {
  row.action = RowAction::kInsert;
  row.is_lone = false;
  if (layout_.leading_signs) take_leading_sign(row);
  if (blanks_ && layout_.time != kNoColumn) join_time();
  if (layout_.refuses_wider_rows && width_ > layout_.header_width) {
    throw InputError("the row has more fields than the header; quote a label that holds the " +
                     std::string("delimiter, or ignore further fields with `columns`"));
  }
  row.source = text(layout_.source);
  row.target = text(layout_.target);
  row.time = text(layout_.time);
  const bool no_source = is_absent(layout_.source);
  const bool no_target = is_absent(layout_.target);
  const bool is_edge = !no_source && !no_target;
  if (!is_edge && layout_.missing.empty()) check_absent_end();
  if (no_source && (no_target || options_.joining.projects())) return false;
  if (layout_.relation != kNoColumn) split_edge_name(text(layout_.relation), row);
  if (layout_.bipartite || layout_.source_family != kNoColumn) {
    qualify(row.source, layout_.source_family, "L");
    qualify(row.target, layout_.target_family, "R");
  }

  const char mark = options_.dialect.decimal_mark;
  const std::string_view sign = text(layout_.sign);
  if (layout_.sign != kNoColumn && (is_edge || !sign.empty()) && sign_deletes(sign, mark)) {
    row.action = RowAction::kDelete;
  }
  if (!is_edge) {
    // Deleting an edge whose other end is unknown must not take the known end's other edges.
    const bool removes =
        row.action == RowAction::kDelete && layout_.lone_labels && text(layout_.target).empty();
    row.is_lone = true;
    row.action = removes ? RowAction::kRemove : RowAction::kDeclare;
    row.source = row.target = no_source ? row.target : row.source;
  } else if (options_.threshold.reads_weights() && row.action == RowAction::kInsert) {
    std::string_view weight = text(layout_.weight);
    if (weight.starts_with('{')) weight = attribute(weight, layout_.weight_key);
    const bool is_loop = options_.threshold.keeps_weights && row.source == row.target;
    if (const auto kept = weights_.weigh(options_.threshold, weight, is_loop, mark)) {
      row.weight = *kept;
    } else {
      row.action = RowAction::kDeclare;
    }
  }
  return true;
}

void EdgeRowReader::drop_cell(int column) {
  std::shift_left(cells_.begin() + column, cells_.begin() + kept_, 1);
  --kept_;
  --width_;
}

void EdgeRowReader::take_leading_sign(EdgeRow& row) {
  const Cell& first = cells_[0];
  if (first.quoted || (first.text != "+" && first.text != "-")) return;
  if (layout_.header_width == 2 && width_ == 2) return;  // The header makes both cells ends.
  if (width_ == 1) throw InputError("the row has a sign but no label");
  if (first.text == "-") row.action = RowAction::kDelete;
  drop_cell(0);
}

void EdgeRowReader::join_time() {
  const int next = layout_.time + 1;
  for (std::string_view& time = cells_[layout_.time].text; has(next); drop_cell(next)) {
    const Cell& cell = cells_[next];
    const bool touches = !cell.quoted && cell.text.data() == time.data() + time.size() + 1;
    if (!touches || !continues_time(time, cell.text)) return;
    time = {time.data(), time.size() + 1 + cell.text.size()};
  }
}

bool EdgeRowReader::is_missing(const Cell& cell) const {
  const auto [label, quoted] = cell;
  if (label.empty()) return !blanks_;
  if (std::ranges::count(layout_.missing, label) > 0) return true;
  if (layout_.refuses_placeholders && !quoted && is_placeholder(label)) {
    throw InputError(cite(label) + " may stand for a missing id; give `missing=" + cite(label) +
                     "` to keep only the other end of such rows, `missing=''` if it is a label, " +
                     "or other `columns`");
  }
  return false;
}

// Without --missing, only a row that ends after its source may lack an end.
void EdgeRowReader::check_absent_end() const {
  const bool goes_on =
      width_ > layout_.source + 1 && text(layout_.time).empty() && text(layout_.sign).empty();
  if (!layout_.lone_labels || is_absent(layout_.source) || goes_on) {
    throw InputError("an end is empty; give `missing=''` to keep only the other end of such rows");
  }
  const auto [label, quoted] = cells_[layout_.source];
  if (quoted || !layout_.refuses_placeholders) return;
  if (label.find_first_of(layout_.foreign_delimiters) != kNowhere) {
    throw InputError(cite(label) + " is not delimited like the other rows; if it is one label, " +
                     "quote it or give `delimiter`");
  }
  if (is_wordless(label)) {
    throw InputError(cite(label) + " stands alone, like a rule or a bracket; if it is a label, " +
                     "quote it or give `missing=''`");
  }
}

// Puts the family, or the side of a bipartite graph, in front of a label.
void EdgeRowReader::qualify(std::string_view& label, int family, const char* side) {
  std::string& made = made_labels_.emplace_back(family == kNoColumn ? side : text(family));
  label = made.append(family == kNoColumn ? 0 : 1, kAfterFamily).append(label);
}

}  // namespace parmce
