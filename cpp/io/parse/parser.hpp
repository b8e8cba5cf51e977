// What the readers of all formats share. Each gets its file as a series of blocks, of whole lines
// in UTF-8 or of columns, and builds the graph at the end. Call them inside an arena.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/threads/stop.hpp"
#include "graph/build/pairs.hpp"
#include "graph/graph.hpp"
#include "graph/labels/parallel_numbering.hpp"
#include "io/parse/columns.hpp"
#include "io/parse/weights.hpp"
#include "io/text/tokenizer.hpp"

namespace parmce {

struct Reading {
  Graph graph;
  Labels labels;
  std::vector<std::string> notes;  // What was assumed, a line each.

  void add_notes(const std::vector<std::string>& more) {
    notes.insert(notes.end(), more.begin(), more.end());
  }
};

struct ReadOptions {
  Dialect dialect;
  std::uint64_t first_line = 1;  // The number in the file of the first line that is fed.
  Threshold threshold;
  Joining joining;
};

// What a whole edge list shows, to settle the doubts that its first rows left.
struct Totals {
  enum Use : char { kSource = 1, kTarget = 2, kRecurs = 4 };

  std::uint64_t rows = 0;
  std::string uses;  // For each vertex, its `Use` in the rows that have two different ends.
};

// Throws InputError("line N: cause").
[[noreturn]] void refuse_line(std::uint64_t line, std::string_view cause);

class Parser {
 public:
  explicit Parser(const ReadOptions& options) : options_(options), line_(options.first_line) {}
  Parser(const Parser&) = delete;
  Parser& operator=(const Parser&) = delete;
  virtual ~Parser() = default;

  // Returns the bytes used. What is left begins with an open quote's record, and must come again
  // at the front of the next block.
  virtual std::size_t parse(std::string_view lines, const StopFlag& stop) = 0;
  // Only for the formats that are tables. Each row counts as a line.
  virtual void parse_columns(const Columns& columns, const StopFlag& stop);
  virtual Reading finish(const StopFlag& stop) = 0;

  std::uint64_t line() const { return line_; }  // The next to be parsed.
  const Totals& totals() const { return totals_; }

 protected:
  // For a fault that shows only when the file has ended.
  [[noreturn]] void refuse_end(std::string_view cause) const;

  ReadOptions options_;
  std::uint64_t line_;
  Totals totals_;
};

// For formats in which a line's meaning depends on the lines before it.
class SerialParser : public Parser {
 public:
  using Parser::Parser;
  std::size_t parse(std::string_view lines, const StopFlag& stop) final;

 protected:
  virtual void read_line(Tokenizer& tokens) = 0;  // Blank lines too, but not comments.

  // For `parse_columns`, in a format that is a table.
  void read_rows(const Columns& columns, const std::function<void(ColumnCursor&)>& read_row,
                 const StopFlag& stop);
};

// What one thread has read.
struct alignas(64) Collector {
  explicit Collector(ParallelNumbering& numbering) : labels(numbering) {}

  void add_vertex(std::string_view label) { labels.add(label, singles.append()); }
  void add_edge(std::string_view u, std::string_view v) {
    labels.add(u, pairs.append());
    labels.add(v, pairs.append());
  }

  ParallelNumbering::Lookups labels;
  VertexBlocks pairs;
  VertexBlocks singles;
  Weights weights;
  std::vector<std::pair<Vertex, std::string>> vertex_weights;
  std::uint64_t tight_comments = 0;
  std::uint64_t entries = 0;  // To compare with the number that a file declares.
};

// For formats whose lines stand alone: a block is cut into pieces that are read in parallel.
class ParallelParser : public Parser {
 public:
  using Parser::Parser;
  std::size_t parse(std::string_view lines, const StopFlag& stop) final;
  void parse_columns(const Columns& columns, const StopFlag& stop) final;

 protected:
  // Reads every record, and flushes the collector's labels before any of them ceases to exist.
  virtual void read_piece(Tokenizer& tokens, Collector& collector) const = 0;
  virtual void read_cells(ColumnCursor& rows,
                          Collector& collector) const;  // The same, for a table.

  Collector merge_collectors();
  Reading label_vertices(Collector& all, const StopFlag& stop);  // All of it but the graph.
  // Then the graph. In a projection `all.singles` are vertices, and the items lose their labels.
  void build_labelled(Collector all, Reading& reading, const StopFlag& stop);

  ParallelNumbering numbering_;

 private:
  // `open(i)` makes the rows of piece i, and `read` reads them.
  template <class Open, class Read>
  void read_pieces(std::size_t count, const Open& open, Read read, const StopFlag& stop);

  std::vector<Collector> collectors_;
};

// For vertices known by their place in `ids`, which are distinct. They are labelled with `names`
// if there is one for each and no two are equal, or else with the ids. `weights` has a text for
// each, or none.
Reading build_named(Labels ids, Labels names, const Labels& weights, VertexBlocks pairs,
                    const Joining& joining, const StopFlag& stop);

}  // namespace parmce
