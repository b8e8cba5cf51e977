// METIS: line i lists the neighbours of vertex i, so a blank line is a vertex without any.
#include "graph/build/builder.hpp"
#include "io/formats/parsers.hpp"
#include "io/text/numbers.hpp"

namespace parmce {
namespace {

class MetisParser final : public SerialParser {
 public:
  MetisParser(const ReadOptions& options, MetisHeader header)
      : SerialParser(options), header_(header) {}

  Reading finish(const StopFlag& stop) override {
    // A blank last row disappears if the file has no last newline.
    if (rows_ + (header_.vertex_values == 0 ? 1 : 0) < header_.vertex_count) {
      refuse_end("the file declares " + std::to_string(header_.vertex_count) +
                 " vertices but has " + std::to_string(rows_) + " rows");
    }
    // Writers disagree on whether a self-loop is one entry or two.
    const bool both_ways =
        entries_ == 2 * header_.edge_count || entries_ + loops_ == 2 * header_.edge_count;
    if (!both_ways && entries_ != header_.edge_count) {
      refuse_end("the file declares " + std::to_string(header_.edge_count) + " edges, which " +
                 "need two entries each, but has " + std::to_string(entries_) + " entries");
    }
    Reading reading;
    Graph& graph = reading.graph =
        build_graph(header_.vertex_count, std::move(pairs_), stop, options_.joining);
    // Some writers list each edge once. With half of the entries lost, some would still be twice.
    if (both_ways ? graph.duplicate_edges < graph.edge_count() : graph.duplicate_edges > 0) {
      refuse_end("an edge is in the row of only one of its ends; a row may be missing or extra");
    }
    if (both_ways) graph.duplicate_edges -= graph.edge_count();
    graph.weight_texts = std::move(weight_texts_);
    reading.labels = numbered_labels(header_.vertex_count, stop);
    return reading;
  }

 private:
  void read_line(Tokenizer& tokens) override {
    if (rows_ == header_.vertex_count) {
      if (tokens.at_line_end()) return;
      throw InputError("more rows than the " + std::to_string(rows_) + " vertices declared");
    }
    std::string_view value;
    const auto next_weight = [&](const char* what) {
      value = {};
      tokens.next_field(value);
      return read_number(value, '.', what);
    };
    const Vertex u = rows_++;
    for (std::uint64_t i = 1; i <= header_.vertex_values; ++i) {
      next_weight("vertex weight");
      if (i == header_.vertex_weight) weight_texts_.push_back(value);
    }
    for (std::string_view field; tokens.next_field(field); ++entries_) {
      const Vertex v = read_vertex_number(field, header_.vertex_count);
      loops_ += u == v;
      if (header_.edge_weights) {
        const double weight = next_weight("weight");
        append_if_kept(pairs_, u, v, options_.threshold.weigh({weight, value}, u == v));
      } else {
        pairs_.append_pair(u, v);
      }
    }
  }

  MetisHeader header_;
  VertexBlocks pairs_;
  Labels weight_texts_;
  Vertex rows_ = 0;
  std::uint64_t entries_ = 0;
  std::uint64_t loops_ = 0;
};

}  // namespace

std::unique_ptr<Parser> metis_parser(const ReadOptions& options, MetisHeader header) {
  return std::make_unique<MetisParser>(options, header);
}

}  // namespace parmce
