#include "questions/count/tables/pair_table.hpp"

#include <map>
#include <mutex>

#include "base/errors.hpp"
#include "base/memory/huge_pages.hpp"
#include "base/threads/parallel.hpp"
#include "graph/build/limits.hpp"

namespace parmce {
namespace {

// Calls visit(v) for each vertex, in parallel.
template <class Visit>
void for_each_vertex(Vertex count, const StopFlag& stop, const Visit& visit) {
  constexpr std::size_t kVerticesPerTask = 1 << 10;
  parallel_blocks(count, kVerticesPerTask, [&](std::size_t begin, std::size_t end) {
    stop.check();
    for (Vertex v = begin; v < end; ++v) visit(v);
  });
  stop.check();  // A cancelled loop returns as if it had finished.
}

// Where the cells of each vertex begin, if it has length(v) of them, and then where they all end.
template <class Length>
Buffer<EdgeIndex> first_cells(Vertex count, const StopFlag& stop, const Length& length) {
  Buffer<EdgeIndex> first;
  resize_on_huge_pages(first, count + std::size_t{1});
  first.back() = 0;
  for_each_vertex(count, stop, [&](Vertex v) { first[v] = length(v); });
  exclusive_sums(std::span(first));
  return first;
}

void require_row(bool exists) {
  if (!exists) throw Error("a part of the job has a row that this graph's table cannot have");
}

// It has a row for each edge from the start, and finds one by binary search.
class EdgeTable final : public PairTable {
 public:
  EdgeTable(const Search& search, const StopFlag& stop) {
    const Adjacency& neighbors = search.whole_graph()->neighbors;
    const Vertex count = neighbors.size();
    const bool complement = search.query().complement;
    if (complement) check_complement_table_fits(*search.whole_graph());
    first_ = first_cells(count, stop, [&](Vertex v) {
      const auto greater = std::ranges::count_if(neighbors[v], [v](Vertex u) { return u > v; });
      return complement ? count - 1 - v - greater : greater;
    });
    rows_ = std::make_shared<PairRows>(first_.back());
    for_each_vertex(count, stop, [&](Vertex v) {
      const std::size_t length = first_[v + 1] - first_[v];
      std::fill_n(rows_->vertices.data() + first_[v], length, v);
      Vertex* out = rows_->others.data() + first_[v];
      if (!complement) return void(std::ranges::copy(neighbors[v].last(length), out));
      std::span<const Vertex> conflicts = neighbors[v].last(count - 1 - v - length);
      for (Vertex u = v + 1; u < count; ++u) {
        if (!conflicts.empty() && conflicts.front() == u) {
          conflicts = conflicts.subspan(1);
        } else {
          *out++ = u;
        }
      }
    });
  }

  std::size_t cell_count() const override { return rows_->size(); }

  void add(Vertex vertex, Vertex other, const BigCount& cliques) override {
    require_row(vertex < first_.size() - 1 && first_[vertex] != first_[vertex + 1]);
    RowSearch search = search_for(vertex, other);
    while (search.left > 1) halve(search);
    require_row(rows_->others[search.row] == other);
    rows_->cliques.add(search.row, cliques);
  }

  // The searches take their steps in turn, so none waits for its own last load.
  void add(std::span<const Credit> credits) override {
    std::array<RowSearch, kMostCredits> searches;
    std::array<std::uint32_t, kMostCredits> open;
    for (std::size_t i = 0; i < credits.size(); ++i) {
      searches[i] = search_for(credits[i].vertex, credits[i].other);
      open[i] = i;
    }
    for (std::size_t count = credits.size(); count != 0;) {
      for (const std::uint32_t i : std::span(open).first(std::exchange(count, 0))) {
        halve(searches[i]);
        halve(searches[i]);
        open[count] = i;
        count += searches[i].left > 1;
      }
    }
    for (std::size_t i = 0; i < credits.size(); ++i) rows_->cliques.prefetch(searches[i].row);
    for (std::size_t i = 0; i < credits.size(); ++i) {
      rows_->cliques.add(searches[i].row, credits[i].cliques);
    }
  }

  std::shared_ptr<const PairRows> finish(const StopFlag& /*stop*/) override {
    return std::move(rows_);
  }

 private:
  // The row of `other` is one of the `left` rows from `row` on.
  struct RowSearch {
    EdgeIndex row;
    Vertex left;
    Vertex other;
  };

  RowSearch search_for(Vertex vertex, Vertex other) const {
    // The ends are distinct numbers, so where they are dense those at either end tell much.
    const EdgeIndex first = first_[vertex];
    const Vertex last = first_[vertex + 1] - first - 1;
    const Vertex most = std::min(last, other - rows_->others[first]);
    const Vertex least = last - std::min(last, rows_->others[first + last] - other);
    return {first + least, most - std::min(most, least) + 1, other};
  }
  // Without a branch, which would be mispredicted.
  void halve(RowSearch& search) const {
    const Vertex half = search.left / 2;
    search.row += half & -EdgeIndex{rows_->others[search.row + half] <= search.other};
    search.left -= half;
  }

  Buffer<EdgeIndex> first_;
  std::shared_ptr<PairRows> rows_;
};

// A vertex has a cell for each size that it is likely to have. Any greater one is kept in a map.
class VertexSizeTable final : public PairTable {
 public:
  VertexSizeTable(const Search& search, const StopFlag& stop)
      : count_(search.vertex_count()), first_(likely_cells(search, stop)), cells_(first_.back()) {}

  std::size_t cell_count() const override { return first_.back(); }

  void add(Vertex vertex, Vertex size, const BigCount& cliques) override {
    require_row(vertex < count_ && size != 0);
    if (cell(vertex, size) < first_[vertex + 1]) return cells_.add(cell(vertex, size), cliques);
    const std::lock_guard lock(mutex_);
    greater_[{vertex, size}] += cliques;
  }

  void add(std::span<const Credit> credits) override {
    const auto has_cell = [&](const Credit& credit) {
      return cell(credit.vertex, credit.other) < first_[credit.vertex + 1];
    };
    for (const Credit& credit : credits) {
      if (has_cell(credit)) cells_.prefetch(cell(credit.vertex, credit.other));
    }
    for (const Credit& credit : credits) {
      has_cell(credit) ? cells_.add(cell(credit.vertex, credit.other), credit.cliques)
                       : add(credit.vertex, credit.other, credit.cliques);
    }
  }

  std::shared_ptr<const PairRows> finish(const StopFlag& stop) override {
    const Buffer<EdgeIndex> first_rows = first_cells(count_, stop, [&](Vertex v) {
      std::size_t rows = 0;
      for_each_size(v,
                    [&](Vertex /*size*/, const BigCount& cliques) { rows += !cliques.is_zero(); });
      return rows;
    });
    const auto rows = std::make_shared<PairRows>(first_rows.back());
    for_each_vertex(count_, stop, [&](Vertex v) {
      EdgeIndex row = first_rows[v];
      for_each_size(v, [&](Vertex size, const BigCount& cliques) {
        if (cliques.is_zero()) return;
        rows->vertices[row] = v;
        rows->others[row] = size;
        rows->cliques.set(row++, cliques);
      });
    });
    return rows;
  }

 private:
  // Degrees bound the sizes, and so do the lists of a ranking. A large complement would need too
  // many cells.
  static Buffer<EdgeIndex> likely_cells(const Search& search, const StopFlag& stop) {
    constexpr std::size_t kComplementCells = 1 << 22;
    const Query& query = search.query();
    const std::size_t count = search.vertex_count();
    std::size_t most = query.max_size;
    if (query.complement) most = std::min(most, kComplementCells / (count + 1));
    if (search.is_ranked()) {
      most = std::min(most, search.graph().higher.max_degree() + 1 + query.containing.size());
    }
    return first_cells(count, stop, [&](Vertex v) {
      const std::size_t degree = search.whole_graph()->neighbors.degree(v);
      return std::min(most, query.complement ? count - degree : degree + 1);
    });
  }

  EdgeIndex cell(Vertex vertex, Vertex size) const { return first_[vertex] + size - 1; }

  template <class Visit>
  void for_each_size(Vertex v, const Visit& visit) const {
    const Vertex sizes = first_[v + 1] - first_[v];
    for (Vertex size = 1; size <= sizes; ++size) visit(size, cells_[cell(v, size)]);
    for (auto at = greater_.lower_bound({v, 0}); at != greater_.end() && at->first.first == v;
         ++at) {
      visit(at->first.second, at->second);
    }
  }

  Vertex count_;
  Buffer<EdgeIndex> first_;
  SharedCounts cells_;
  std::mutex mutex_;
  std::map<std::pair<Vertex, Vertex>, BigCount> greater_;
};

}  // namespace

PairRows::PairRows(std::size_t size) : cliques(size) {
  resize_on_huge_pages(vertices, size);
  resize_on_huge_pages(others, size);
}

std::unique_ptr<PairTable> make_pair_table(const Search& search, CountBy by, const StopFlag& stop) {
  if (by == CountBy::kEdge) return std::make_unique<EdgeTable>(search, stop);
  return std::make_unique<VertexSizeTable>(search, stop);
}

void check_complement_table_fits(const Graph& graph) {
  const std::uint64_t count = graph.vertex_count();
  const std::uint64_t rows = count * (count - 1) / 2 - graph.edge_count();
  if (rows <= kMaxComplementEdges) return;
  throw Error("the table needs a row for each of the complement's " + std::to_string(rows) +
              " edges, which pass the limit of " + std::to_string(kMaxComplementEdges) +
              "; count by vertex, or take a subgraph");
}

}  // namespace parmce
