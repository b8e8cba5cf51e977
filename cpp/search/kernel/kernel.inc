// The kernel: TTT(K, cand, fini) on bits, in the steps that par_ttt.cpp numbers. It adds two
// shortcuts: a candidate that is adjacent to all others joins K at once, and a vertex of fini that
// is adjacent to all of cand ends the node.
//
// Rows are repacked as the candidates dwindle, since nearly all nodes have few:
//   wide    any number of words a row; excluded vertices are row numbers
//   narrow  one word a row; excluded vertices are their rows
//   small   32 bits a row, and 64 rows in all; excluded vertices are bits
//   leaf    a table of all subsets
// The recursion reuses its buffers, and otherwise allocates only to return unfinished work.

#include "search/kernel/bounds.inc"
#include "search/kernel/few_vertices.inc"
#include "search/kernel/leaf.inc"
// These use the files above.
#include "search/kernel/all.inc"
#include "search/kernel/best.inc"
#include "search/kernel/top.inc"

class MatrixKernel final : public Kernel {
 public:
  explicit MatrixKernel(const KernelSettings& settings) : Kernel(settings) {
    found_by_size.resize(kTableCandidates + 2);
  }

  void search(const Node& node, std::int64_t& steps, Unfinished& unfinished) override {
    node_ = &node;
    start(*node.matrix, node.clique, steps, unfinished);
    if (matrix_->words <= 1 && matrix_->barred.empty()) {
      pack_and_search(node.candidates, node.excluded);
    } else {
      levels_[0].candidates = node.candidates;
      levels_[0].excluded = node.excluded;
      wide(0);
    }
    steps = steps_;
  }

  void search(const Matrix& matrix, std::span<const Vertex> clique, std::int64_t& steps,
              Unfinished& unfinished) override {
    start(matrix, clique, steps, unfinished);
    const std::size_t count = matrix.candidates.size();
    const std::size_t excluded_count = matrix.rows - count;
    load_rows();
    search_packed(count, matrix.row(count), excluded_count, make_room(count, excluded_count));
    steps = steps_;
  }

  void search(const Matrix& matrix, std::span<const Vertex> clique, Word candidates,
              std::int64_t& steps, Unfinished& unfinished) override {
    start(matrix, clique, steps, unfinished);
    load_rows();
    column_count_ = matrix.candidates.size();
    make_room(column_count_, matrix.rows - column_count_);
    branch_on_barred(candidates, 0, 0);
    send_choices();
    steps = steps_;
  }

  void take_subsets(std::span<const Vertex> clique, std::span<const Vertex> columns,
                    const SubsetTable& maximal, std::int64_t& steps) override {
    bounded_ = has_size_bounds();
    report_leaf(as_vector(maximal), low_bits(columns.size()), Word{0}, clique.size());
    const std::size_t count = std::exchange(choice_count_, 0);
    steps -= 1 + count;
    if (count != 0) send_in_order(*settings.sink, clique, columns, {choices_.data(), count});
  }

#include "search/kernel/examine.inc"
#include "search/kernel/tiny.inc"

 private:
  // The costs of operations, in steps of about 10 ns.
  static constexpr std::int64_t kSmallNodeSteps = 5;
  static constexpr std::int64_t kNarrowNodeSteps = 24;
  static constexpr std::int64_t kWordsPerStep = 4;
  static constexpr std::int64_t kSetAsideSteps = 100;
  static constexpr std::int64_t kNearCliqueSteps = 2'000;
  // Cliques reach the sink in families of about this many: few enough to stay in the L1 cache.
  static constexpr std::size_t kFamilySize = 2048;

  struct Level {
    std::vector<Word> candidates;
    std::vector<RowNumber> excluded;
    std::vector<Word> branches;
  };

  PARMCE_INLINE bool has_size_bounds() const {
    return settings.min_size > 1 || settings.max_size != kAnySize;
  }

  PARMCE_INLINE void start(const Matrix& matrix, std::span<const Vertex> clique, std::int64_t steps,
                           Unfinished& unfinished) {
    matrix_ = &matrix;
    unfinished_ = &unfinished;
    steps_ = steps;
    bounded_ = has_size_bounds();
    clique_.clear();
    for (const Vertex v : clique) clique_.push_back(v);
    const std::size_t largest = clique.size() + matrix.candidates.size();
    if (found_by_size.size() <= largest) found_by_size.resize(largest + 1);
  }

  // From a matrix with one word a row.
  PARMCE_INLINE void load_rows() {
    const Matrix& matrix = *matrix_;
    const std::size_t count = matrix.candidates.size();
    steps_ -= 1 + matrix.rows / kWordsPerStep;
    for (std::size_t i = 0; i < count; ++i) {
      rows_[i] = matrix.bits[i];
      closed_rows_[i] = matrix.bits[i] | bit_of(i);
      columns_[i] = matrix.candidates[i];
    }
  }

#include "search/kernel/narrow.inc"
#include "search/kernel/report.inc"
#include "search/kernel/small.inc"
#include "search/kernel/wide.inc"

  // Applies the size bounds to a node whose clique has `size` members. Returns false if the node
  // has no clique within them. It may replace `branches` by a smaller set of candidates, of which
  // every such clique still has one.
  template <class Row, class Width>
  bool apply_bounds(Rows<Row, Width> rows, const Row* candidates, std::size_t size, Row* branches) {
    const std::size_t count = rows.count(candidates);
    if (size + count < settings.min_size) return false;
    steps_ -= count * rows.words;
    Row* const uncolored = scratch<Row>((count + 2) * rows.words);
    if (size + count > settings.max_size &&
        size + fewest_members(rows, candidates, uncolored) > settings.max_size) {
      return false;
    }
    if (size + kUnhelpfulColors >= settings.min_size) return true;
    std::copy_n(candidates, std::size_t{rows.words}, uncolored);
    remove_colorable(rows, settings.min_size - size - 1, uncolored, uncolored + rows.words);
    const std::size_t left = rows.count(uncolored);
    if (left < rows.count(branches)) std::copy_n(uncolored, std::size_t{rows.words}, branches);
    return left != 0;
  }

  template <class Row>
  Row* scratch(std::size_t size) {
    auto& room = std::get<Buffer<Row>>(scratch_);
    if (room.size() < size) room = Buffer<Row>(size);
    return room.data();
  }

  template <class Row, class Width>
  bool should_set_aside(Rows<Row, Width> rows, const Row* candidates) {
    return settings.set_aside_near_cliques &&
           (settings.tuning.always_count_by_components ||
            is_near_clique(rows, candidates, scratch<Row>(2 * rows.words)));
  }

  void set_aside(Node node) {
    unfinished_->set_aside.push_back(std::move(node));
    steps_ -= settings.set_aside_near_cliques ? kNearCliqueSteps : kSetAsideSteps;
  }

  const Node* node_ = nullptr;
  const Matrix* matrix_ = nullptr;
  Unfinished* unfinished_ = nullptr;
  std::int64_t steps_ = 0;
  bool bounded_ = false;  // Set for each search, since `settings.min_size` may change between them.

  std::vector<Vertex> clique_;  // The members taken before the rows were packed.
  std::deque<Level> levels_ = std::deque<Level>(1);

  std::array<Vertex, kWordBits> columns_{};  // The vertex of each bit of a 64-bit row.
  std::size_t column_count_ = 0;
  alignas(32) std::array<Word, kWordBits> rows_{};
  std::array<Word, kWordBits + 1> closed_rows_{};
  Buffer<Word> stack_;  // The lists of excluded rows, one for each level.
  std::tuple<Buffer<Word>, Buffer<Half>> scratch_;

  alignas(32) std::array<Half, kWordBits> small_rows_{};
  std::array<Half, kHalfBits + kTableCandidates> small_closed_{};
  SmallMatrix small_;
  Buffer<SmallNode> open_nodes_ = Buffer<SmallNode>(1);
  std::array<SmallNode, kWaveBranches + 1> leaves_;
  // Maps the columns of the small rows back to those of the narrow rows.
  Unpacker<kHalfBits> from_small_{0};
  Word small_taken_ = 0;

  std::array<Word, kFamilySize + kTableSubsets> choices_{};
  std::size_t choice_count_ = 0;

  // For `examine`: a part of p vertices multiplies the cliques by p and adds 1 to their size, so
  // entry p holds each member's share of that, log(p) / p and 1 / p.
  std::vector<std::pair<float, float>> part_shares_;
};

std::unique_ptr<Kernel> make_kernel(const KernelSettings& settings) {
  return std::make_unique<MatrixKernel>(settings);
}

constinit const KernelMakers kMakers = {make_kernel, make_best_kernel, make_all_kernel,
                                        make_top_kernel};
