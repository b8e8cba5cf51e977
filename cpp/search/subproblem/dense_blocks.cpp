#include "search/subproblem/dense_blocks.hpp"

#include <algorithm>

#include "base/memory/zeroed.hpp"

namespace parmce {
namespace {

// A sparser block is better searched by its roots, whose matrices are narrower.
constexpr double kLeastDensity = 0.97;

class BlockFinder {
 public:
  BlockFinder(const RankedGraph& graph, Excluded excluded, const Tuning& tuning,
              const StopFlag& stop)
      : graph_(graph), excluded_(excluded), tuning_(tuning), stop_(stop), row_of_(graph.size()) {}

  // Failed tries may scan as much as the graph has, so that they cost less than ranking it did.
  bool may_try() const { return wasted_ <= graph_.higher.targets.size(); }

  void try_root(Vertex root, DenseBlocks& blocks) {
    std::vector<Vertex> members = block_above(root);
    const auto is_taken = [&](Vertex v) { return blocks.has_root[v]; };
    const bool overlaps = std::ranges::any_of(members, is_taken);
    if (members.empty() || (overlaps && excluded_ == Excluded::kAsRows)) return;
    std::ranges::sort(members, {}, [&](Vertex v) { return graph_.vertex_at(v); });
    Node whole{matrix_of(members), {}, {}, {}};
    if (!whole.matrix) return;
    wasted_ -= last_scanned_;
    whole.cover_matrix();
    if (overlaps) {
      add_each_root(members, whole, blocks);
    } else {
      blocks.nodes.push_back(std::move(whole));
    }
    for (const Vertex v : members) blocks.has_root[v] = true;
  }

 private:
  // The root, its higher neighbours, theirs and so on. Empty unless they are a dense block.
  std::vector<Vertex> block_above(Vertex root) {
    const std::size_t most = graph_.higher.degree(root) / 8 * 9 + 8;
    std::vector<Vertex> members = {root};
    row_of_[root] = 1;
    std::size_t edges = 0;
    for (std::size_t i = 0; i < members.size() && members.size() <= most; ++i) {
      stop_.check();
      edges += graph_.higher.degree(members[i]);
      for (const Vertex u : graph_.higher[members[i]]) {
        if (row_of_[u] != 0) continue;
        row_of_[u] = 1;
        members.push_back(u);
      }
    }
    for (const Vertex v : members) row_of_[v] = 0;
    wasted_ += last_scanned_ = edges;
    const std::size_t pairs = members.size() * (members.size() - 1) / 2;
    if (members.size() > most || static_cast<double>(edges) < kLeastDensity * pairs) return {};
    return members;
  }

  // Null if so many lower neighbours need a row that a matrix does not pay.
  std::shared_ptr<Matrix> matrix_of(std::span<const Vertex> members) {
    auto matrix = std::make_shared<Matrix>();
    const std::size_t columns = members.size();
    matrix->words = words_for(columns);
    std::vector<Vertex> with_rows;
    const auto add_row = [&](Vertex v) {
      with_rows.push_back(v);
      row_of_[v] = matrix->rows = with_rows.size();
      matrix->bits.resize(matrix->rows * matrix->words, 0);
    };
    for (const Vertex root : members) {
      add_row(graph_.vertex_at(root));
      matrix->candidates.push_back(graph_.name_at(root));
    }
    bool fits = true;
    for (std::size_t i = 0; i < columns && fits; ++i) {
      stop_.check();
      for (const Vertex u : (*graph_.neighbors)[with_rows[i]]) {
        if (row_of_[u] - 1 < columns) {
          set_bit(matrix->row(i), row_of_[u] - 1);
        } else if (excluded_ == Excluded::kAsRows) {
          if (row_of_[u] == 0) add_row(u);
          set_bit(matrix->row(row_of_[u] - 1), i);
        }
      }
      fits = tuning_.fits_matrix(columns, matrix->rows, columns * columns / 8);
    }
    for (const Vertex v : with_rows) row_of_[v] = 0;
    return fits ? matrix : nullptr;
  }

  // Another block has the cliques of some members, so each of the others gets a node of its own.
  void add_each_root(std::span<const Vertex> members, const Node& whole, DenseBlocks& blocks) {
    for (std::size_t i = 0; i < members.size(); ++i) row_of_[members[i]] = i;
    for (const Vertex root : members) {
      if (blocks.has_root[root]) continue;
      stop_.check();
      std::vector<Word> candidates(whole.matrix->words);
      for (const Vertex u : graph_.higher[root]) set_bit(candidates.data(), row_of_[u]);
      blocks.nodes.push_back({whole.matrix, {graph_.name_at(root)}, std::move(candidates), {}});
    }
    for (const Vertex v : members) row_of_[v] = 0;
  }

  const RankedGraph& graph_;
  Excluded excluded_;
  const Tuning& tuning_;
  const StopFlag& stop_;
  Zeroed<Vertex> row_of_;  // Scratch space, all 0 between uses.
  std::size_t wasted_ = 0;
  std::size_t last_scanned_ = 0;
};

}  // namespace

DenseBlocks find_dense_blocks(const RankedGraph& graph, Excluded excluded, const Tuning& tuning,
                              const StopFlag& stop) {
  const auto candidates = [&](Vertex root) { return graph.higher.degree(root); };
  std::vector<Vertex> large;
  for (Vertex root = 0; root < graph.size(); ++root) {
    if (candidates(root) >= tuning.block_candidates) large.push_back(root);
  }
  if (large.empty()) return {};
  std::ranges::stable_sort(large, std::greater(), candidates);
  DenseBlocks blocks{{}, std::vector<bool>(graph.size())};
  BlockFinder finder(graph, excluded, tuning, stop);
  for (const Vertex root : large) {
    if (!blocks.has_root[root] && finder.may_try()) finder.try_root(root, blocks);
  }
  if (blocks.nodes.empty()) return {};
  return blocks;
}

}  // namespace parmce
