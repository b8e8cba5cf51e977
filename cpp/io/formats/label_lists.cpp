// Formats with any number of labels on a line: groups, adjacency lists and SIF.
#include "graph/build/builder.hpp"
#include "io/formats/parsers.hpp"

namespace parmce {
namespace {

// Skips empty cells. Between blanks there are none, so `""` there is the empty label.
template <class Rows>
bool next_label(Rows& rows, bool blanks, std::string_view& label) {
  while (rows.next_field(label)) {
    if (!label.empty() || blanks) return true;
  }
  return false;
}

class GroupsParser final : public ParallelParser {
 public:
  using ParallelParser::ParallelParser;

  Reading finish(const StopFlag& stop) override {
    Collector all = merge_collectors();
    Reading reading;
    reading.labels = numbering_.finish({&all.singles}, stop);
    reading.graph = build_graph_of_groups(reading.labels.size(), std::move(all.singles),
                                          options_.joining, stop);
    return reading;
  }

 private:
  void read_piece(Tokenizer& rows, Collector& collector) const override { read(rows, collector); }
  void read_cells(ColumnCursor& rows, Collector& collector) const override {
    read(rows, collector);
  }

  template <class Rows>
  void read(Rows& rows, Collector& collector) const {
    const bool blanks = options_.dialect.delimiter == ' ';
    while (rows.next_record()) {
      for (std::string_view label; next_label(rows, blanks, label);) collector.add_vertex(label);
      collector.singles.append() = kNoVertex;
    }
    collector.labels.flush();
  }
};

class NeighborsParser final : public ParallelParser {
 public:
  NeighborsParser(const ReadOptions& options, bool relations)
      : ParallelParser(options), relations_(relations) {}

  Reading finish(const StopFlag& stop) override {
    Collector all = merge_collectors();
    Reading reading = label_vertices(all, stop);
    build_labelled(std::move(all), reading, stop);
    return reading;
  }

 private:
  void read_piece(Tokenizer& rows, Collector& collector) const override { read(rows, collector); }
  void read_cells(ColumnCursor& rows, Collector& collector) const override {
    read(rows, collector);
  }

  template <class Rows>
  void read(Rows& rows, Collector& collector) const {
    const bool blanks = options_.dialect.delimiter == ' ';
    while (rows.next_record()) {
      std::string_view source;
      std::string_view label;
      rows.next_field(source);
      if (source.empty() && !blanks) {
        if (next_label(rows, blanks, label)) throw InputError("the first field is empty");
        continue;
      }
      if constexpr (std::is_same_v<Rows, Tokenizer>) {
        if (blanks && !relations_) source = without_colon(source, rows);
      }
      const bool related = relations_ && next_label(rows, blanks, label);
      bool alone = true;
      for (; next_label(rows, blanks, label); alone = false) collector.add_edge(source, label);
      if (alone && related) throw InputError("a SIF row needs a target after its relation");
      if (alone) collector.add_vertex(source);
    }
    collector.labels.flush();
  }

  // Adjacency lists are often typed as `a: b c`, or `a : b c`, or `a -> b c`.
  static std::string_view without_colon(std::string_view source, Tokenizer& tokens) {
    if (!tokens.quoted() && source.size() > 1 && source.back() == ':') {
      return source.substr(0, source.size() - 1);
    }
    const char* next = tokens.position();
    const int length = next[0] == ':' ? 1 : (next[0] == '-' && next[1] == '>' ? 2 : 0);
    if (std::string_view mark; length > 0 && static_cast<unsigned char>(next[length]) <= ' ') {
      tokens.next_field(mark);
    }
    return source;
  }

  bool relations_;
};

}  // namespace

std::unique_ptr<Parser> groups_parser(const ReadOptions& options) {
  return std::make_unique<GroupsParser>(options);
}

std::unique_ptr<Parser> neighbors_parser(const ReadOptions& options, bool relations) {
  return std::make_unique<NeighborsParser>(options, relations);
}

}  // namespace parmce
