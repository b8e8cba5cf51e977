// The kernel for all cliques.
//
// To count, it pivots (Jain and Seshadhri): a clique either holds a non-neighbour of the pivot, and
// that is a branch, or is free to have the pivot or not. So a leaf is a whole bundle. To list, it
// branches on every candidate, and a node is one clique.
//
// A branch leaves the candidates when it is done. What remains of a node is then a node too, and
// that is all that a task hands on.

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

  std::size_t room(Word holds = 0) const { return sizes_.max - holds_.size() - count_bits(holds); }

#include "search/kernel/all_narrow.inc"
#include "search/kernel/all_small.inc"
#include "search/kernel/all_wide.inc"

  // With room for two more members, a node's cliques are its vertices and its edges.
  PARMCE_INLINE static void count_up_to_edges(std::uint64_t* by_holds, std::size_t vertices,
                                              std::size_t degrees) {
    by_holds[0] += 1;
    by_holds[1] += vertices;
    by_holds[2] += degrees / 2;
  }

  // Cuts `branches` down to some that every clique with `lacking` of the candidates must meet.
  template <class Width>
  void keep_uncolorable(Rows<Word, Width> rows, std::size_t lacking, Word* branches) {
    steps_ -= rows.count(branches) * rows.words / 2;
    remove_colorable(rows, lacking - 1, branches, scratch(lacking * rows.words));
  }

  // Components are searched to every size. Where few more members fit, that pays only if they are
  // small. A tally would also count the empty clique, so something must be held.
  template <class Width>
  bool should_set_aside(Rows<Word, Width> rows, const Word* candidates) {
    constexpr std::size_t kLittleRoom = 3;
    constexpr std::size_t kAmpleRoom = 10;
    if (!settings_.set_aside_near_cliques || holds_.empty()) return false;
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

  // Those from before the rows were packed.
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
