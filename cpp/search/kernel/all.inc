// The kernel for all cliques.
//
// Returns  every clique of a node, once: listed, or counted as leaves of the succinct clique tree
//          (SCT leaves, see search/sct_leaves.hpp).
// Idea     Counting follows Jain and Seshadhri's Pivoter. A clique that has a non-neighbour of the
//          pivot is in that vertex's branch, where the vertex is a hold. Any other clique stays one
//          with or without the pivot, so it is searched only once, among the pivot's neighbours.
//          Listing branches on every candidate instead, and each node is one clique.
//
// A finished branch is removed from the candidates. What remains of a node is then a node too, so a
// task that runs out of steps hands on plain nodes.

class AllMatrixKernel final : public AllKernel {
 public:
  explicit AllMatrixKernel(const AllSettings& settings)
      : settings_(settings),
        sizes_(settings.sizes),
        is_listing_(settings.cliques != nullptr),
        only_counts_(!is_listing_ && settings.sct_leaves == nullptr) {}

  void search(const Node& node, std::int64_t& steps, OpenNodes& open) override {
    if (node.clique.size() > sizes_.max) return;
    node_ = &node;
    open_ = &open;
    steps_ = steps;
    holds_ = node.clique;
    if (node.matrix->words <= 1) {
      pack_and_search(node.candidates);
    } else {
      levels_[0].candidates = node.candidates;
      wide(0);
    }
    steps = steps_;
  }

 private:
  // The cost of things, in steps of about 10 ns.
  static constexpr std::int64_t kSmallNodeSteps = 4;
  static constexpr std::int64_t kWordsPerStep = 8;
  static constexpr std::int64_t kSetAsideSteps = 2'000;
  static constexpr std::size_t kSentTogether = 2048;

  // How many more members the maximum size allows.
  std::size_t room(Word holds = 0) const { return sizes_.max - holds_.size() - count_bits(holds); }

#include "search/kernel/all_narrow.inc"
#include "search/kernel/all_small.inc"
#include "search/kernel/all_wide.inc"

  // With room for only two more members, a node's cliques are the empty one, its vertices and its
  // edges. `degrees` is the sum of the candidates' degrees.
  PARMCE_INLINE static void count_up_to_edges(std::uint64_t* by_holds, std::size_t vertices,
                                              std::size_t degrees) {
    by_holds[0] += 1;
    by_holds[1] += vertices;
    by_holds[2] += degrees / 2;
  }

  // Removes from `branches` what `lacking` - 1 colours can cover. Any clique of `lacking`
  // candidates has one of the rest.
  template <class Width>
  void keep_uncolorable(Rows<Word, Width> rows, std::size_t lacking, Word* branches) {
    steps_ -= rows.count(branches) * rows.words / 2;
    remove_colorable(rows, lacking - 1, branches, scratch(lacking * rows.words));
  }

  // Whether to count a node by components instead. That does not prune by size, so where few more
  // members fit, it pays only for small components.
  template <class Width>
  bool should_set_aside(Rows<Word, Width> rows, const Word* candidates) {
    constexpr std::size_t kLittleRoom = 3;
    constexpr std::size_t kAmpleRoom = 10;
    if (!settings_.set_aside_near_cliques) return false;
    if (settings_.tuning.always_count_by_components) return true;
    return room() > kLittleRoom && is_near_clique(rows, candidates, scratch(2 * rows.words),
                                                  room() < kAmpleRoom ? kHalfBits : kAnySize);
  }

  void set_aside(Node node) {
    open_->set_aside.push_back(std::move(node));
    steps_ -= kSetAsideSteps;
  }

  Word* scratch(std::size_t size) {
    if (scratch_.size() < size) scratch_ = Buffer<Word>(size);
    return scratch_.data();
  }

  const AllSettings settings_;
  const SizeBounds sizes_;
  const bool is_listing_;
  const bool only_counts_;

  const Node* node_ = nullptr;
  OpenNodes* open_ = nullptr;
  std::int64_t steps_ = 0;
  Buffer<Word> scratch_;

  // The holds and pivots that were chosen before the rows were packed into one word.
  std::vector<Vertex> holds_;
  std::vector<RowNumber> pivots_;
  std::deque<Level> levels_ = std::deque<Level>(1);

  std::array<RowNumber, kWordBits> columns_{};  // The matrix's column for each bit of a row.
  std::size_t column_count_ = 0;
  std::array<Word, kWordBits> rows_{};
  Buffer<Word> choices_;
  Buffer<SctLeaves::Columns> sct_leaves_;
  std::vector<Vertex> pivot_names_;

  alignas(32) std::array<Half, kHalfBits> small_rows_{};
  std::array<Half, kHalfBits + kTableCandidates> small_closed_{};
  SmallMatrix small_;
  Buffer<SmallNode> open_nodes_ = Buffer<SmallNode>(1);
  std::array<SmallNode, kWaveBranches + 1> leaves_;
};

std::unique_ptr<AllKernel> make_all_kernel(const AllSettings& settings) {
  return std::make_unique<AllMatrixKernel>(settings);
}
