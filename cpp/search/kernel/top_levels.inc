// The matrices on the path of a search for the best maximal cliques. As its candidates dwindle, a
// node gets a matrix of its own, with only their columns and their weights.
class TopLevels {
 public:
  using Level = const WeighedMatrix*;

  TopLevels(const CoarseScoring& scoring, const StopFlag& stop)
      : scoring_(scoring), scorer_(scoring.exact), order_(stop) {}

  void clear() { path_.clear(); }
  void pop() { path_.pop_back(); }

  // The first level, for a node that an earlier task left open.
  Level adopt(std::shared_ptr<const WeighedMatrix> matrix) {
    return path_.emplace_back(std::move(matrix)).get();
  }

  // For a node that is left open. Later tasks may read its matrix, which is not used again.
  std::shared_ptr<const WeighedMatrix> share(Level level) {
    const std::size_t depth = path_.size() - 1;
    if (depth < spare_.size() && spare_[depth].get() == level) spare_[depth].reset();
    return path_.back();
  }

  // The first level, with weights from the graph. By edges, it fills `gains` for `clique`.
  Level load(const Matrix& source, const std::vector<Word>& candidates,
             std::span<const RowNumber> excluded, std::span<const Vertex> clique,
             Buffer<std::int32_t>& gains, std::int64_t& steps) {
    WeighedMatrix& matrix = push(source, candidates.data(), excluded, false, steps);
    if (matrix.stride == 0) return &matrix;
    gains.assign(matrix.stride, 0);
    for (std::size_t column = 0; column < matrix.candidates.size(); ++column) {
      for (const Vertex v : clique) {
        gains[column] += scoring_.rounded_up(scoring_.exact.of_edge(v, matrix.candidates[column]));
      }
    }
    steps -= 2 * clique.size() * matrix.candidates.size() + fill_edges(matrix);
    return &matrix;
  }

  std::int64_t score_of(std::span<const Vertex> clique) {
    names_.assign(clique.begin(), clique.end());
    std::ranges::sort(names_);
    return scoring_.rounded_up(scorer_(names_));
  }

  bool is_worth_a_level(const WeighedMatrix& matrix, std::size_t count,
                        std::size_t branches) const {
    constexpr std::size_t kBranchesWorthGathering = 4;
    // A wide row is worth repacking only if that saves a quarter of it.
    return 4 * width_for(count) <= 3 * matrix.words || is_worth_an_order(matrix, count, branches) ||
           (branches >= kBranchesWorthGathering && 2 * stride_for(count) <= matrix.stride);
  }

  // A level below `source`. By edges, it appends to `gains` those from `first_gain` on that it
  // keeps.
  Level pack(const WeighedMatrix& source, const Word* candidates,
             std::span<const RowNumber> excluded, std::size_t branches, Buffer<std::int32_t>& gains,
             std::size_t first_gain, std::int64_t& steps) {
    const std::size_t count = Rows<Word, std::size_t>{nullptr, source.words}.count(candidates);
    const bool reorders = is_worth_an_order(source, count, branches);
    WeighedMatrix& matrix = push(source, candidates, excluded, reorders, steps);
    if (matrix.stride == 0) return &matrix;
    const RowNumber* const columns = rows_.data();
    for (std::size_t i = 0; i < count; ++i) {
      const std::int32_t* __restrict const from = source.edges_of(columns[i]);
      std::int32_t* __restrict const to = matrix.edges_of(i);
      std::fill_n(to + matrix.stride - kBlock, kBlock, WeighedMatrix::kNoEdge);
      for (std::size_t j = 0; j < count; ++j) to[j] = from[columns[j]];
    }
    const std::size_t first = gains.size();
    gains.resize(first + matrix.stride, 0);
    for (std::size_t i = 0; i < count; ++i) gains[first + i] = gains[first_gain + columns[i]];
    steps -= count * count / 24;
    return &matrix;
  }

  static void all_columns(const Matrix& matrix, std::vector<Word>& columns) {
    fill_bits(columns, matrix.candidates.size());
    columns.resize(matrix.words);
  }

 private:
  static constexpr std::size_t kBlock = WeighedMatrix::kBlockColumns;

  static std::size_t stride_for(std::size_t count) {
    return std::max<std::size_t>((count + kBlock - 1) / kBlock, 1) * kBlock;
  }

  // An order is kept until a quarter of its columns have gone, or the copies would fill memory.
  static bool is_worth_an_order(const Matrix& matrix, std::size_t count, std::size_t branches) {
    return branches >= kBranchesWorthAnOrder &&
           (!matrix.is_ordered || 4 * count <= 3 * matrix.candidates.size());
  }

  // Returns the steps that it took.
  std::size_t fill_edges(WeighedMatrix& matrix) {
    const std::vector<Vertex>& names = matrix.candidates;
    const Vertex* const targets = scoring_.higher.targets.data();
    if (!columns_) columns_.emplace(scoring_.higher.size());
    columns_->assign(names);
    const auto place_of = columns_->finder();
    found_.resize(names.size() + 1);
    std::ranges::fill(matrix.edges, WeighedMatrix::kNoEdge);
    std::size_t scanned = 0;
    for (std::size_t a = 0; a < names.size(); ++a) {
      const std::span<const Vertex> list = scoring_.higher[names[a]];
      scanned += kEntriesPerList + list.size();
      EdgeIndex* end = found_.data();
      for (const Vertex& u : list) {
        *end = &u - targets;
        end += place_of(u) != 0;
      }
      for (const EdgeIndex entry : std::span(found_.data(), end)) {
        const std::size_t b = place_of(targets[entry]) - 1;
        matrix.edges_of(a)[b] = matrix.edges_of(b)[a] = scoring_.higher_weights[entry];
      }
    }
    columns_->erase(names);
    return scanned / 8;
  }

  // A level without its edges' weights. `rows_` tells where each of its rows is in `source`.
  WeighedMatrix& push(const Matrix& source, const Word* candidates,
                      std::span<const RowNumber> excluded, bool reorders, std::int64_t& steps) {
    spare_.resize(std::max(spare_.size(), path_.size() + 1));
    std::shared_ptr<WeighedMatrix>& own = spare_[path_.size()];
    if (!own) own = std::make_shared<WeighedMatrix>();
    path_.push_back(own);
    WeighedMatrix& matrix = *own;

    const VertexWeights& weights = scoring_.exact.vertices();  // All 1 by size, and by edges.
    rows_.clear();
    for (const std::size_t column : Members(candidates, source.words)) rows_.push_back(column);
    const std::size_t count = rows_.size();
    if (reorders) {
      steps -= order_.sort(source, candidates, rows_, [&](std::size_t column) {
        return weights.coarse(source.candidates[column]);
      });
    }
    matrix.candidates.resize(count);
    for (std::size_t i = 0; i < count; ++i) matrix.candidates[i] = source.candidates[rows_[i]];
    rows_.insert(rows_.end(), excluded.begin(), excluded.end());
    matrix.rows = rows_.size();
    matrix.words = width_for(count);
    matrix.bits.assign(matrix.rows * matrix.words, 0);
    matrix.is_ordered = source.is_ordered;
    if (reorders) {
      all_columns(matrix, all_);
      order_.copy_rows(source, rows_, all_.data(), matrix);
    } else {
      pack_rows(source, rows_, candidates, matrix);
    }
    steps -= 2 + matrix.rows * (1 + source.words) / 8;

    matrix.vertex_weights.resize(weights.are_all_one() ? 0 : count);
    for (std::size_t i = 0; i < matrix.vertex_weights.size(); ++i) {
      matrix.vertex_weights[i] = weights.coarse(matrix.candidates[i]);
    }
    matrix.stride = scoring_.exact.is_by_edges() ? stride_for(count) : 0;
    matrix.edges.resize(count * matrix.stride);
    return matrix;
  }

  const CoarseScoring& scoring_;
  Scorer scorer_;
  SmallestLast order_;
  std::vector<std::shared_ptr<const WeighedMatrix>> path_;
  std::vector<std::shared_ptr<WeighedMatrix>> spare_;  // By depth, for their memory.
  std::vector<RowNumber> rows_;
  std::optional<PlaceTable> columns_;  // Of the first level, while it is weighed.
  std::vector<EdgeIndex> found_;
  std::vector<Vertex> names_;
  std::vector<Word> all_;
};
