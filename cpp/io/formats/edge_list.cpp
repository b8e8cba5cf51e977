// Edge lists: a table with an edge a row.
#include <algorithm>

#include "io/formats/parsers.hpp"

namespace parmce {
namespace {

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

// `rows` hold a source and a target for each row, or a lone label twice.
std::string tally_ends(Vertex count, std::initializer_list<const VertexBlocks*> rows,
                       const StopFlag& stop) {
  std::string uses(count, 0);
  const auto use = [&](Vertex v, char end) {
    uses[v] = static_cast<char>(uses[v] | end | (uses[v] == 0 ? 0 : Totals::kRecurs));
  };
  for (const VertexBlocks* blocks : rows) {
    for (const VertexBlock& block : blocks->blocks) {
      stop.check();
      const std::span<const Vertex> ends = block.vertices();
      for (std::size_t i = 0; i < ends.size(); i += 2) {
        if (ends[i] == ends[i + 1]) continue;
        use(ends[i], Totals::kSource);
        use(ends[i + 1], Totals::kTarget);
      }
    }
  }
  return uses;
}

class EdgeListParser final : public ParallelParser {
 public:
  EdgeListParser(const ReadOptions& options, EdgeLayout layout)
      : ParallelParser(options), layout_(std::move(layout)) {}

  Reading finish(const StopFlag& stop) override {
    Collector all = merge_collectors();
    all.weights.check(options_.threshold);
    Reading reading = label_vertices(all, stop);
    totals_.rows = all.entries;
    if (layout_.tallies_ends) {
      totals_.uses = tally_ends(reading.labels.size(), {&all.pairs, &all.singles}, stop);
    }
    if (layout_.source_family != kNoColumn) shorten_family_labels(reading, all.pairs, stop);
    reading.add_notes(all.weights.notes("row"));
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
    EdgeRowReader reader(layout_, options_, collector.weights);
    static_assert(kSmallIntegers > 99'999'999);
    // A digit as the delimiter would run two integers together.
    const bool quick = reader.plain() && !is_digit(options_.dialect.delimiter);
    for (EdgeRow row;; ++collector.entries) {
      if (Vertex u = 0, v = 0; quick && rows.next_integer_pair(u, v)) {
        collector.pairs.append_pair(u, v);
        continue;
      }
      if (!reader.next(rows, row)) break;
      if (row.action == RowAction::kInsert) {
        collector.add_edge(row.source, row.target);
        collector.pairs.weigh_last_pair(row.weight);
      } else {
        collector.add_vertex(row.source);
        collector.add_vertex(row.target);
      }
    }
    collector.labels.flush();
  }

  EdgeLayout layout_;
};

}  // namespace

std::unique_ptr<Parser> edge_list_parser(const ReadOptions& options, EdgeLayout layout) {
  return std::make_unique<EdgeListParser>(options, std::move(layout));
}

}  // namespace parmce
