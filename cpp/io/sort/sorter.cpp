#include "io/sort/sorter.hpp"

#include "base/threads/parallel.hpp"
#include "io/sort/ranges.hpp"

namespace parmce {
namespace {

// A merge of more would wait for memory, and leave the other threads idle at the end.
constexpr std::size_t kMostHeldBytes = 6 << 20;
// A range rereads half a page of each run, so it must be long beside those.
constexpr std::size_t kPagesPerBlock = 16;
constexpr std::size_t kBlocksPerRange = 4;
constexpr std::size_t kMostLastRuns = 2 * kBlocksPerRange * kPagesPerBlock;
constexpr std::size_t kMostRunsInGroup = 32;

// Keeps a range's blocks until its turn comes.
class Shelf final : public BlockOutlet {
 public:
  void push(Block& block) override {
    if (used_ == blocks_.size()) blocks_.emplace_back();
    std::swap(block, blocks_[used_++]);
  }
  void send(BlockOutlet& outlet) {
    for (Block& block : std::span(blocks_).first(std::exchange(used_, 0))) outlet.push(block);
  }

 private:
  std::vector<Block> blocks_;
  std::size_t used_ = 0;
};

struct Slot {
  explicit Slot(std::size_t block_bytes) : out(shelf, block_bytes) {}
  Range range;
  std::uint64_t cliques = 0;
  Shelf shelf;
  BlockWriter out;
};

}  // namespace

// Half of the memory is for runs. The other half is for families, whose vectors may have twice the
// room that they use, and later for ranges.
template <class Order>
Sorter<Order>::Sorter(Order order, const LineFormat* format, BlockOutlet& outlet,
                      SortSettings settings, const StopFlag& stop)
    : order_(order),
      writer_(format),
      outlet_(outlet),
      settings_(std::move(settings)),
      stop_(stop),
      held_bytes_(std::min(settings_.memory_bytes / 4 / thread_count(), kMostHeldBytes)),
      store_{writer_, settings_.vertex_count, settings_.block_bytes / kPagesPerBlock,
             settings_.folder, static_cast<std::int64_t>(settings_.memory_bytes / 2)},
      out_(outlet, settings_.block_bytes) {}

template <class Order>
void Sorter<Order>::take(const CliqueFamily& family) {
  Thread& own = threads_.local();
  own.cliques += family.choices.size();
  own.held.add(family, order_);
  if (own.held.bytes() > held_bytes_) make_run(own.held);
}

template <class Order>
template <class Source>
void Sorter<Order>::merge_into_run(std::vector<Source>& sources) {
  RunWriter writer(store_, threads_.local().file);
  Merge<Source, Order> merge(sources, order_);
  for (std::uint64_t left = settings_.limit; left != 0 && merge.advance(); --left) {
    stop_.check();
    writer.append(merge);
  }
  SortedRun run = writer.finish();
  const std::lock_guard lock(runs_mutex_);
  runs_.push_back(std::move(run));
}

template <class Order>
void Sorter<Order>::make_run(HeldFamilies& held) {
  std::vector<FamilyCursor> families;
  held.append_cursors(families);
  if (!families.empty()) merge_into_run(families);
  held.clear();
}

template <class Order>
std::uint64_t Sorter<Order>::write() {
  constexpr std::size_t kTooFewToShare = 1 << 12;
  std::vector<Thread*> threads;
  std::uint64_t cliques = 0;
  threads_.for_each([&](Thread& own) {
    if (own.cliques != 0) threads.push_back(&own);
    cliques += std::exchange(own.cliques, 0);
  });
  if (runs_.empty() && (cliques <= kTooFewToShare || thread_count() == 1)) {
    write_held(threads);
    return cliques;
  }
  parallel_tasks(threads.size(), [&](std::size_t i) {
    make_run(threads[i]->held);
    threads[i]->held = {};
  });
  reduce_runs();
  write_ranges();
  threads_.for_each([](Thread& own) { own.file.reset(); });
  store_.free_memory = static_cast<std::int64_t>(settings_.memory_bytes / 2);
  return cliques;
}

template <class Order>
void Sorter<Order>::write_held(const std::vector<Thread*>& threads) {
  if (threads.empty()) return;
  std::vector<FamilyCursor> families;
  for (Thread* own : threads) own->held.append_cursors(families);
  Merge<FamilyCursor, Order> merge(families, order_);
  for (std::uint64_t index = 0; index < settings_.limit && merge.advance(); ++index) {
    stop_.check();
    writer_.write(merge, index, out_);
    ++written_;
  }
  out_.flush();
  for (Thread* own : threads) own->held.clear();
}

template <class Order>
void Sorter<Order>::reduce_runs() {
  while (runs_.size() > kMostLastRuns) {
    std::vector<SortedRun> shorter = std::exchange(runs_, {});
    const std::size_t group = std::min(2 * shorter.size() / kMostLastRuns, kMostRunsInGroup);
    parallel_blocks(shorter.size(), group, [&](std::size_t begin, std::size_t end) {
      std::vector<RunCursor> cursors;
      cursors.reserve(end - begin);
      for (std::size_t i = begin; i < end; ++i) cursors.emplace_back(std::move(shorter[i]), store_);
      merge_into_run(cursors);
      for (const SortedRun& run : std::span(shorter).subspan(begin, end - begin)) {
        if (run.file != nullptr) run.file->discard(run.begin, run.end - run.begin);
      }
    });
  }
}

template <class Order>
void Sorter<Order>::write_ranges() {
  const std::size_t range_bytes = kBlocksPerRange * settings_.block_bytes;
  // A range may hold twice its share of output, and the compressor as much again.
  const std::size_t affordable = settings_.memory_bytes / 2 / (2 * range_bytes);
  std::deque<Slot> slots;
  while (slots.size() < std::min(2 * thread_count() - 1, std::max<std::size_t>(affordable, 2))) {
    slots.emplace_back(settings_.block_bytes);
  }
  RangeCutter<Order> cutter(std::exchange(runs_, {}), store_, order_);
  std::size_t ranges = 0;
  // Ranges end in order, so the slot of the oldest is free by the time that it is needed.
  const auto cut = [&]() -> std::optional<Slot*> {
    stop_.check();
    Slot* const slot = &slots[ranges++ % slots.size()];
    if (cutter.cliques_passed() >= settings_.limit || !cutter.next(slot->range, range_bytes)) {
      return std::nullopt;
    }
    return slot;
  };
  const auto write = [&](Slot* slot) {
    SortedWriter writer = writer_;
    merge_range(slot->range, order_, [&](const Cursor& cursor, std::uint64_t index) {
      if (index >= settings_.limit) return false;
      writer.write(cursor, index, slot->out);
      ++slot->cliques;
      return true;
    });
    slot->out.flush();
    return slot;
  };
  const auto send = [&](Slot* slot) {
    slot->shelf.send(outlet_);
    written_ += std::exchange(slot->cliques, 0);
  };
  ordered_pipeline(slots.size(), cut, write, send);
}

template class Sorter<ByNumber>;
template class Sorter<ByLabel>;

}  // namespace parmce
