#include "io/parse/parser.hpp"

#include <algorithm>

#include "base/threads/parallel.hpp"
#include "graph/build/builder.hpp"
#include "graph/build/projection.hpp"

namespace parmce {
namespace {

// Several pieces a thread even out the load; small ones end soon after a request to stop.
constexpr std::size_t kPiecesPerThread = 8;
constexpr std::size_t kMaxPieceBytes = 256 << 10;
constexpr std::size_t kRowsPerPiece = 8 << 10;
constexpr const char* kNoTable = "this format is no table";

std::vector<std::string_view> cut_at_line_ends(std::string_view lines) {
  const std::size_t size =
      std::min(lines.size() / (thread_count() * kPiecesPerThread), kMaxPieceBytes);
  std::vector<std::string_view> pieces;
  while (!lines.empty()) {
    std::size_t end = std::min(size, lines.size() - 1);
    while (!is_line_end(lines[end])) ++end;
    end += lines.substr(end).starts_with("\r\n") ? 2 : 1;
    pieces.push_back(lines.substr(0, end));
    lines.remove_prefix(end);
  }
  return pieces;
}

// Cuts at line ends, and then mends the rare cut that fell inside a quoted field.
std::vector<std::string_view> cut_at_record_ends(std::string_view lines, const Dialect& dialect) {
  std::vector<std::string_view> pieces = cut_at_line_ends(lines);
  std::vector<char> open(pieces.size());
  parallel_tasks(pieces.size(), [&](std::size_t i) {
    open[i] = whole_records_length(pieces[i], dialect) != pieces[i].size();
  });
  const std::size_t first_open = std::ranges::find(open, true) - open.begin();
  if (first_open < pieces.size()) {
    const std::string_view rest = lines.substr(pieces[first_open].data() - lines.data());
    pieces.resize(first_open);
    pieces.push_back(rest.substr(0, whole_records_length(rest, dialect)));
  }
  return pieces;
}

// Renumbers the first of each pair by its place among the labels that stand first or alone.
// Returns, for each label, that place or kNoVertex.
Buffer<Vertex> number_firsts(Collector& all, Vertex label_count, const StopFlag& stop) {
  Buffer<Vertex> places(label_count, kNoVertex);
  const auto for_each = [&](const VertexBlocks& sequence, std::size_t step, const auto& visit) {
    for (const VertexBlock& block : sequence.blocks) {
      stop.check();
      const std::span<Vertex> vertices = block.vertices();
      for (std::size_t i = 0; i < vertices.size(); i += step) visit(vertices[i]);
    }
  };
  for_each(all.pairs, 2, [&](Vertex v) { places[v] = 0; });
  for_each(all.singles, 1, [&](Vertex v) { places[v] = 0; });
  for (Vertex next = 0; Vertex& place : places) {
    if (place != kNoVertex) place = next++;
  }
  for_each(all.pairs, 2, [&](Vertex& v) { v = places[v]; });
  return places;
}

}  // namespace

void refuse_line(std::uint64_t line, std::string_view cause) {
  throw InputError("line " + std::to_string(line) + ": " + std::string(cause));
}

void Parser::parse_columns(const Columns&, const StopFlag&) { throw InputError(kNoTable); }

void Parser::refuse_end(std::string_view cause) const {
  refuse_line(std::max<std::uint64_t>(line_ - 1, 1), cause);
}

std::size_t SerialParser::parse(std::string_view lines, const StopFlag& stop) {
  lines = lines.substr(0, whole_records_length(lines, options_.dialect));
  Tokenizer tokens(lines, options_.dialect);
  try {
    while (tokens.next_line()) {
      stop.check();
      read_line(tokens);
    }
  } catch (const InputError& error) {
    refuse_line(line_ + tokens.record_line(), error.what());
  }
  line_ += tokens.lines();
  return lines.size();
}

void SerialParser::read_rows(const Columns& columns,
                             const std::function<void(ColumnCursor&)>& read_row,
                             const StopFlag& stop) {
  ColumnCursor rows(columns, 0, row_count(columns));
  try {
    while (rows.next_record()) {
      stop.check();
      read_row(rows);
      rows.forget_fields();
    }
  } catch (const InputError& error) {
    refuse_line(line_ + rows.record_line(), error.what());
  }
  line_ += rows.lines();
}

template <class Open, class Read>
void ParallelParser::read_pieces(std::size_t count, const Open& open, Read read,
                                 const StopFlag& stop) {
  while (collectors_.size() < thread_count()) collectors_.emplace_back(numbering_);
  struct Outcome {
    std::uint64_t lines = 0;  // Before the fault, if there is one.
    std::string fault;
  };
  std::vector<Outcome> outcomes(count);
  parallel_tasks(count, [&](std::size_t i) {
    stop.check();
    Collector& collector = collectors_[thread_index()];
    auto rows = open(i);
    // A piece that fails leaves requests behind, which point into its text.
    collector.labels.discard();
    try {
      (this->*read)(rows, collector);
      outcomes[i].lines = rows.lines();
      collector.tight_comments += rows.tight_comments();
    } catch (const InputError& error) {
      outcomes[i] = {rows.record_line(), error.what()};
    }
  });
  for (const Outcome& outcome : outcomes) {
    line_ += outcome.lines;
    if (!outcome.fault.empty()) refuse_line(line_, outcome.fault);
  }
}

std::size_t ParallelParser::parse(std::string_view lines, const StopFlag& stop) {
  const std::vector<std::string_view> pieces = cut_at_record_ends(lines, options_.dialect);
  const auto open = [&](std::size_t i) { return Tokenizer(pieces[i], options_.dialect); };
  read_pieces(pieces.size(), open, &ParallelParser::read_piece, stop);
  return pieces.empty() ? 0 : pieces.back().data() + pieces.back().size() - lines.data();
}

void ParallelParser::parse_columns(const Columns& columns, const StopFlag& stop) {
  const std::size_t rows = row_count(columns);
  const auto open = [&](std::size_t i) {
    return ColumnCursor(columns, i * kRowsPerPiece, std::min((i + 1) * kRowsPerPiece, rows));
  };
  read_pieces((rows + kRowsPerPiece - 1) / kRowsPerPiece, open, &ParallelParser::read_cells, stop);
}

void ParallelParser::read_cells(ColumnCursor&, Collector&) const { throw InputError(kNoTable); }

Collector ParallelParser::merge_collectors() {
  Collector all(numbering_);
  for (Collector& collector : collectors_) {
    all.pairs.take(collector.pairs);
    all.singles.take(collector.singles);
    std::ranges::move(collector.vertex_weights, std::back_inserter(all.vertex_weights));
    all.entries += collector.entries;
    all.weights.add(collector.weights);
    all.tight_comments += collector.tight_comments;
  }
  collectors_.clear();
  return all;
}

Reading ParallelParser::label_vertices(Collector& all, const StopFlag& stop) {
  Reading reading;
  reading.labels = numbering_.finish({&all.pairs, &all.singles}, stop);
  if (all.tight_comments > 0) {
    reading.notes.push_back("lines such as #word are skipped as comments, " +
                            std::to_string(all.tight_comments) +
                            " in all; `comments=''` reads them");
  }
  return reading;
}

void ParallelParser::build_labelled(Collector all, Reading& reading, const StopFlag& stop) {
  if (!options_.joining.projects()) {
    all.singles = {};
    reading.graph =
        build_graph(reading.labels.size(), std::move(all.pairs), stop, options_.joining);
    return;
  }
  const Labels both = std::exchange(reading.labels, {});
  const std::string uses = std::exchange(totals_.uses, {});
  const Buffer<Vertex> places = number_firsts(all, both.size(), stop);
  for (Vertex v = 0; v < both.size(); ++v) {
    if (places[v] == kNoVertex) continue;
    reading.labels.push_back(both[v]);
    if (!uses.empty()) totals_.uses += uses[v];
  }
  const auto name = [&](Vertex item) { return "the item " + cite(both[item]); };
  reading.graph = project(reading.labels.size(), both.size(), chunks_of(all.pairs),
                          options_.joining, name, stop);
}

Reading build_named(Labels ids, Labels names, const Labels& weights, VertexBlocks pairs,
                    const Joining& joining, const StopFlag& stop) {
  Reading reading;
  const bool has_weights = weights.size() != 0;
  Labels unsorted = has_weights ? names : Labels();
  if (names.size() == ids.size() && sort_labels(names, pairs, stop)) {
    reading.labels = std::move(names);
  } else {
    if (names.size() > 0) {
      reading.notes.emplace_back("vertices are shown by id, since their names are not unique");
    }
    if (has_weights) unsorted = ids;
    if (!sort_labels(ids, pairs, stop)) throw InputError("two vertices have the same id");
    reading.labels = std::move(ids);
  }
  reading.graph = build_graph(reading.labels.size(), std::move(pairs), stop, joining);
  std::vector<std::string_view> sorted(weights.size());
  for (Vertex v = 0; v < weights.size(); ++v) sorted[reading.labels.find(unsorted[v])] = weights[v];
  for (const std::string_view text : sorted) reading.graph.weight_texts.push_back(text);
  return reading;
}

}  // namespace parmce
