// The parser of each format. Where a format opens with a header or a line of sizes, the Python
// layer reads that line, and feeds the parser what follows.
#pragma once

#include <functional>
#include <memory>

#include "io/formats/dense_cells.hpp"
#include "io/parse/edge_rows.hpp"
#include "io/parse/parser.hpp"

namespace parmce {

std::unique_ptr<Parser> edge_list_parser(const ReadOptions& options, EdgeLayout layout);

// All labels of a line are joined pairwise.
std::unique_ptr<Parser> groups_parser(const ReadOptions& options);

// The first label of a line is joined to each of the others. In SIF, a relation stands between.
std::unique_ptr<Parser> neighbors_parser(const ReadOptions& options, bool relations);

// A line for each entry, with vertices numbered from 1.
struct Coordinates {
  Vertex vertex_count = 0;
  Vertex column_count = 0;  // The same, except in a projection.
  std::uint64_t entries = 0;
  bool dimacs = false;    // Otherwise Matrix Market.
  bool lettered = false;  // Each line begins with a letter.
  int values = 0;         // That follow the two vertices, at least.
  std::string advice;     // Added to a complaint about the number of entries.
};

std::unique_ptr<Parser> coordinates_parser(const ReadOptions& options, Coordinates coordinates);

// `rows` is the lower triangle of the adjacency matrix, each row padded to whole bytes.
Reading read_dimacs_bits(std::string_view rows, Vertex vertex_count, const StopFlag& stop);

struct MetisHeader {
  Vertex vertex_count = 0;
  std::uint64_t edge_count = 0;
  std::uint64_t vertex_values = 0;  // Sizes and weights that stand before the neighbours.
  bool edge_weights = false;
  std::uint64_t vertex_weight = 0;  // Which of those values it is, from 1. 0 if there is none.
};

std::unique_ptr<Parser> metis_parser(const ReadOptions& options, MetisHeader header);

struct MatrixLayout {
  Vertex size = 0;                        // If 0, a lower triangle has as many rows as it lists.
  std::vector<std::string> column_names;  // None, or one for each column.
  bool row_names = false;
  ListedCells cells = ListedCells::kWhole;
  bool skips_first_row = false;  // Below the diagonal it has no cells.
};

std::unique_ptr<Parser> matrix_parser(const ReadOptions& options, MatrixLayout layout);

// A row for each vertex and a column for each item, which is projected onto its rows.
struct MembershipLayout {
  Vertex item_count = 0;
  std::vector<std::string> item_names;  // None, or one for each.
  bool row_names = false;
  bool takes_any_number = false;  // Otherwise a cell other than 0 or 1 is refused.
};

std::unique_ptr<Parser> memberships_parser(const ReadOptions& options, MembershipLayout layout);

// Dense Matrix Market lists its cells column by column, so `cells` are those of the transpose.
std::unique_ptr<Parser> array_parser(const ReadOptions& options, Vertex size, ListedCells cells);

struct PhylipLayout {
  Vertex size = 0;
  ListedCells cells = ListedCells::kWhole;
  std::string name_ends;  // The characters that end a name. Without any it has ten characters.
};

std::unique_ptr<Parser> phylip_parser(const ReadOptions& options, PhylipLayout layout);

// Replaces character references, such as &#233; and &quot;. It is called only on text with an `&`.
using Unescape = std::function<std::string(std::string_view)>;

std::unique_ptr<Parser> pajek_parser(const ReadOptions& options, Unescape unescape);

// An empty `weight_key` means `weight`, or else `value`.
std::unique_ptr<Parser> gml_parser(const ReadOptions& options, std::string weight_key,
                                   Unescape unescape);

}  // namespace parmce
