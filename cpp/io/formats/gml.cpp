// GML: nested lists of keys and values. Only `graph`, and the `node` and `edge` lists directly in
// it, mean anything here. Nesting is counted, never recursed into.
#include <algorithm>
#include <unordered_map>

#include "graph/build/limits.hpp"
#include "io/formats/parsers.hpp"

namespace parmce {
namespace {

bool is_space(char c) { return static_cast<unsigned char>(c) <= ' '; }

class GmlParser final : public Parser {
 public:
  GmlParser(const ReadOptions& options, std::string weight_key, Unescape unescape)
      : Parser(options), weight_key_(std::move(weight_key)), unescape_(std::move(unescape)) {}

  std::size_t parse(std::string_view lines, const StopFlag& stop) override {
    std::size_t used = 0;
    try {
      while (used < lines.size()) {
        stop.check();
        const std::size_t end = read_token(lines, used);
        if (end == used) break;
        for (; used < end; ++used) {
          line_ += is_line_end(lines[used]) && !lines.substr(used).starts_with("\r\n");
        }
      }
    } catch (const InputError& error) {
      refuse_line(line_, error.what());
    }
    return used;
  }

  Reading finish(const StopFlag& stop) override {
    if (depth_ > 0 || has_key_) refuse_end("the file ends inside a list");
    if (!has_graph_) refuse_end("the file has no `graph [ ... ]` list");
    weights_.check(options_.threshold);
    Labels names;
    Labels weights;
    for (Vertex v = 0; v < ids_.size(); ++v) {
      stop.check();
      const Node& node = nodes_[v];
      if (!node.declared) refuse_line(node.first_line, "no node has the id " + cite(ids_[v]));
      if (has_names_) names.push_back(node.name.empty() ? ids_[v] : node.name);
      if (has_node_weights_) weights.push_back(node.weight);
    }
    numbers_ = {};
    nodes_ = {};
    Reading reading = build_named(std::move(ids_), std::move(names), weights, std::move(pairs_),
                                  options_.joining.directed_if(directed_), stop);
    if (!keys_used_.empty()) {
      reading.notes.push_back(options_.threshold.place_phrase() + ("the attribute " + keys_used_));
    }
    reading.add_notes(weights_.notes("edge"));
    return reading;
  }

 private:
  enum class Item { kNone, kNode, kEdge };
  struct Node {
    std::string name;
    std::string weight;
    std::uint64_t first_line;
    bool declared;
  };
  struct Values {
    std::optional<std::string> id, label, name, source, target, weight, value;
  };

  // Returns where the token ends, or `start` if it is a string that goes on in the next block.
  std::size_t read_token(std::string_view text, std::size_t start) {
    const auto end_of = [&](const auto& is_part) -> std::size_t {
      return std::find_if_not(text.begin() + start, text.end(), is_part) - text.begin();
    };
    const char first = text[start];
    if (is_space(first)) return end_of(is_space);
    if (first == '#') return end_of([](char c) { return !is_line_end(c); });
    if (first == '[' || first == ']') {
      first == '[' ? open_list() : close_list();
      return start + 1;
    }
    if (first == '"') {
      const std::size_t close = text.find('"', start + 1);
      if (close == std::string_view::npos) return start;
      if (!has_key_) throw InputError("a string stands where a key should; is a quote unclosed?");
      read_value(text.substr(start + 1, close - start - 1));
      return close + 1;
    }
    const std::size_t end =
        end_of([](char c) { return !is_space(c) && c != '[' && c != ']' && c != '"'; });
    const std::string_view word = text.substr(start, end - start);
    has_key_ ? read_value(word) : read_key(word);
    return end;
  }

  void read_key(std::string_view word) {
    if (is_digit(word[0]) || word[0] == '-') throw InputError(cite(word) + " is not a GML key");
    key_ = word;
    has_key_ = true;
  }

  bool key_is(std::string_view word) const {
    const auto lower = [](unsigned char c) { return std::tolower(c); };
    return std::ranges::equal(key_, word, {}, lower, lower);
  }

  void read_value(std::string_view text) {
    has_key_ = false;
    if (in_graph_ && depth_ == 1) {
      if (key_is("node") || key_is("edge")) throw InputError(cite(key_) + " needs a list");
      if (key_is("directed")) directed_ = text != "0";
    }
    if (item_ == Item::kNone || depth_ != 2) return;
    std::optional<std::string>* const slot = slot_of_key();
    if (slot == nullptr) return;
    if (text.size() > kMaxLabelBytes) throw InputError(kLongLabel);
    // The first wins: NetworkX repeats a key for each item of a list.
    if (!*slot)
      *slot = text.find('&') == std::string_view::npos ? std::string(text) : unescape_(text);
  }

  std::optional<std::string>* slot_of_key() {
    if (item_ == Item::kNode) {
      if (key_is("id")) return &values_.id;
      if (key_is("label")) return &values_.label;
      if (key_is("weight")) return &values_.weight;
      return key_is("name") ? &values_.name : nullptr;
    }
    if (key_is("source")) return &values_.source;
    if (key_is("target")) return &values_.target;
    if (key_is(weight_key_.empty() ? std::string_view("weight") : weight_key_)) {
      return &values_.weight;
    }
    return weight_key_.empty() && key_is("value") ? &values_.value : nullptr;
  }

  void open_list() {
    if (!std::exchange(has_key_, false)) throw InputError("a list has no key");
    if (++depth_ > kMaxNesting) {
      throw InputError("lists are nested deeper than the limit of " + std::to_string(kMaxNesting));
    }
    const bool item = key_is("node") || key_is("edge");
    if (depth_ == 1 && key_is("graph")) {
      if (has_graph_) throw InputError("a second graph; a file may hold only one");
      has_graph_ = in_graph_ = true;
    } else if (depth_ == 2 && in_graph_ && item) {
      item_ = key_is("node") ? Item::kNode : Item::kEdge;
      values_ = {};
    } else if (depth_ == 1 && item) {
      throw InputError("a node or edge stands outside the graph");
    }
  }

  void close_list() {
    if (has_key_) throw InputError("the key " + cite(key_) + " has no value");
    if (depth_ == 0) throw InputError("a `]` closes no list");
    if (depth_ == 2 && item_ == Item::kNode) add_node();
    if (depth_ == 2 && item_ == Item::kEdge) add_edge();
    if (--depth_ <= 1) item_ = Item::kNone;
    if (depth_ == 0) in_graph_ = false;
  }

  void add_node() {
    if (!values_.id) throw InputError("a node has no id");
    Node& node = nodes_[number_of(*values_.id)];
    if (std::exchange(node.declared, true)) {
      throw InputError("a second node has the id " + cite(*values_.id));
    }
    node.name = values_.label.value_or(values_.name.value_or(""));
    has_names_ |= !node.name.empty();
    node.weight = values_.weight.value_or("");
    has_node_weights_ |= !node.weight.empty();
  }

  void add_edge() {
    if (!values_.source || !values_.target) throw InputError("an edge lacks its source or target");
    const Vertex u = number_of(*values_.source);
    const Vertex v = number_of(*values_.target);
    const std::string weight = values_.weight.value_or(values_.value.value_or(""));
    if (options_.threshold.reads_weights() && !weight.empty()) {
      use_key(!weight_key_.empty() ? weight_key_ : values_.weight ? "weight" : "value");
    }
    append_if_kept(pairs_, u, v, weights_.weigh(options_.threshold, weight, u == v));
  }

  void use_key(std::string_view key) {
    const std::string cited = cite(key);
    if (keys_used_.find(cited) != std::string::npos) return;
    keys_used_ += keys_used_.empty() ? cited : " or " + cited;
  }

  Vertex number_of(const std::string& id) {
    const auto [entry, added] = numbers_.try_emplace(id, ids_.size());
    if (added) {
      if (ids_.size() == kMaxVertices) throw InputError(kManyVertices);
      ids_.push_back(id);
      nodes_.push_back({{}, {}, line_, false});
    }
    return entry->second;
  }

  std::string weight_key_;
  Unescape unescape_;
  std::string keys_used_;  // For weights, as a note lists them.
  Weights weights_;
  std::string key_;
  bool has_key_ = false;
  int depth_ = 0;
  bool has_graph_ = false;
  bool in_graph_ = false;
  bool directed_ = false;
  bool has_names_ = false;
  bool has_node_weights_ = false;
  Item item_ = Item::kNone;
  Values values_;
  std::unordered_map<std::string, Vertex> numbers_;
  Labels ids_;
  std::vector<Node> nodes_;
  VertexBlocks pairs_;
};

}  // namespace

std::unique_ptr<Parser> gml_parser(const ReadOptions& options, std::string weight_key,
                                   Unescape unescape) {
  return std::make_unique<GmlParser>(options, std::move(weight_key), std::move(unescape));
}

}  // namespace parmce
