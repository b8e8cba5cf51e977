#include <array>

#include "bindings/fields.hpp"
#include "bindings/numbers.hpp"
#include "bindings/objects/cliques.hpp"
#include "bindings/work/block_producer.hpp"
#include "bindings/work/feed.hpp"
#include "bindings/work/watched_run.hpp"
#include "questions/list.hpp"

namespace parmce {
namespace {

// A listing under way. Its answer leaves block by block.
class ListProducer {
 public:
  ListProducer(std::shared_ptr<WatchedRun> watched, bool packed, std::optional<std::uint64_t> limit,
               std::optional<std::string> sort_folder, bool tells_of_more,
               const std::optional<std::shared_ptr<Tokens>>& tokens, py::object compress,
               std::optional<py::iterator> finished_parts,
               const std::optional<std::shared_ptr<Communities>>& communities,
               const std::optional<std::shared_ptr<Scores>>& scores,
               std::optional<std::uint64_t> top, bool best_per_vertex)
      : watched_(std::move(watched)),
        question_{limit,         std::move(sort_folder),        tokens.value_or(nullptr), packed,
                  tells_of_more, communities.value_or(nullptr), scores.value_or(nullptr)} {
    if (top || best_per_vertex) question_.top = TopQuestion{top};
    if (finished_parts) feed_.emplace(std::move(*finished_parts));
    const auto work = [this](BlockOutlet& output, const StopFlag& stop) {
      BlockQueue* const parts = feed_ ? &feed_->blocks : nullptr;
      listed = watched_->timed(
          [&](const Run& run) { return list_cliques(run, question_, parts, output); }, stop);
    };
    const Workload load = feed_ ? Workload{watched_->threads} : watched_->load();
    producer_.emplace(load, work, std::move(compress), watched_->search->tuning().segment_bytes);
  }

  void write_to(const py::object& output) {
    if (!producer_) return;
    producer_->write_to(output, [this] { tick(); });
    watched_->threads = producer_->threads();
  }

  // Null at the end. A block that Python has let go of is used again: fresh memory would cost more
  // in page faults than filling it does.
  std::shared_ptr<Block> next() {
    if (!producer_) return nullptr;
    if (lent_[0].use_count() == 1) producer_->recycle(std::move(*lent_[0]));
    lent_[0] = std::move(lent_[1]);
    std::optional<Block> block = producer_->next([this] { tick(); });
    if (block) block->ends.insert(block->ends.begin(), 0);  // Now they are offsets.
    return lent_[1] = block ? std::make_shared<Block>(std::move(*block)) : nullptr;
  }

  // Those of the block that `next` gave last: an int for each whole one, and otherwise a float.
  py::list scores() const {
    py::list numbers;
    if (!lent_[1]) return numbers;
    std::string text;
    for (const Weight score : lent_[1]->scores) {
      text.clear();
      question_.scores->unit.append(score, text);
      const bool is_whole = text.find_first_of(".e") == std::string::npos;
      numbers.append(is_whole ? py::object(py::int_(py::str(text))) : py::float_(py::str(text)));
    }
    return numbers;
  }

  void close() { producer_.reset(); }

  Listed listed;

 private:
  void tick() {
    if (feed_) feed_->top_up();
    watched_->tick();
  }

  std::shared_ptr<WatchedRun> watched_;
  ListQuestion question_;
  std::optional<Feed> feed_;
  std::array<std::shared_ptr<Block>, 2> lent_;  // A `for` loop still holds the later one.
  std::optional<BlockProducer> producer_;       // Last, so that it ends before what it uses does.
};

// One array of a block, which NumPy can view without a copy.
struct BlockArray {
  std::shared_ptr<Block> block;
  bool ends;

  py::buffer_info describe() const {
    if (ends) return {block->ends.data(), static_cast<py::ssize_t>(block->ends.size())};
    return {reinterpret_cast<Vertex*>(block->bytes.data()),
            static_cast<py::ssize_t>(block->size / sizeof(Vertex))};
  }
};

std::optional<std::pair<BlockArray, BlockArray>> next_arrays(ListProducer& listing) {
  const std::shared_ptr<Block> block = listing.next();
  if (!block) return std::nullopt;
  return std::pair(BlockArray{block, false}, BlockArray{block, true});
}

py::object next_cliques(ListProducer& listing, const py::tuple& labels, bool as_lists) {
  const std::shared_ptr<Block> block = listing.next();
  if (!block) return py::none();
  const auto* const members = reinterpret_cast<const Vertex*>(block->bytes.data());
  return to_cliques({members, block->size / sizeof(Vertex)}, block->ends, labels, as_lists);
}

// The number of cliques, and how the listing ended.
py::tuple outcome_of(const ListProducer& listing) {
  constexpr std::array kNames = {"complete", "limit", "enough", "deadline"};  // As in Ending.
  return py::make_tuple(listing.listed.cliques, kNames.at(static_cast<int>(listing.listed.ending)));
}

}  // namespace

void bind_listing(const py::module_& module) {
  py::enum_<OutputFormat>(module, "OutputFormat")
      .value("text", OutputFormat::kText)
      .value("jsonl", OutputFormat::kJsonl)
      .value("csv", OutputFormat::kCsv);
  py::classh<Tokens>(module, "Tokens")
      .def(py::init([](const Labels& labels, const py::str& name) {
        const auto format = named<OutputFormat>(name);
        const WithoutGil released;
        auto tokens = std::make_unique<Tokens>(format);
        tokens->extend(labels);
        return tokens;
      }))
      .def("__getitem__", [](const Tokens& tokens, Vertex v) {
        if (v >= tokens.size()) throw py::index_error();
        return tokens[v].substr(0, tokens[v].size() - 1);
      });
  py::classh<Scores>(module, "Scores")
      .def(py::init<>())
      .def_static(
          "of_vertices",
          [](const py::handle& multiples, const py::int_& numerator, double divisor, int exponent) {
            return Scores{Scoring(to_weights(multiples)),
                          {to_big_count(numerator), divisor, exponent}};
          })
      .def_static("of_edges", [](const std::shared_ptr<Graph>& graph) {
        const Scoring scoring(graph);
        return Scores{scoring, {.exponent = scoring.edges().exponent}};
      });
  py::classh<BlockArray>(module, "BlockArray", py::buffer_protocol())
      .def_buffer(&BlockArray::describe);
  py::classh<ListProducer>(module, "Producer")
      .def(py::init<std::shared_ptr<WatchedRun>, bool, std::optional<std::uint64_t>,
                    std::optional<std::string>, bool, std::optional<std::shared_ptr<Tokens>>,
                    py::object, std::optional<py::iterator>,
                    std::optional<std::shared_ptr<Communities>>,
                    std::optional<std::shared_ptr<Scores>>, std::optional<std::uint64_t>, bool>(),
           "run"_a, "packed"_a, "limit"_a = py::none(), "sort_folder"_a = py::none(),
           "tells_of_more"_a = true, "tokens"_a = py::none(), "compress"_a = py::none(),
           "finished_parts"_a = py::none(), "communities"_a = py::none(), "scores"_a = py::none(),
           "top"_a = py::none(), "best_per_vertex"_a = false)
      .def("outcome", &outcome_of)
      .def("next_cliques", &next_cliques)
      .def("scores", &ListProducer::scores)
      .def("write_to", &ListProducer::write_to)
      .def("next_arrays", &next_arrays)
      .def("close", &ListProducer::close);
}

}  // namespace parmce
