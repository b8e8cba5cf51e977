#include "graph/labels/parallel_numbering.hpp"

#include <bit>
#include <charconv>
#include <optional>
#include <string>

#include "base/errors.hpp"
#include "base/threads/parallel.hpp"
#include "graph/build/limits.hpp"
#include "graph/labels/label_sort.hpp"

namespace parmce {
namespace {

constexpr std::size_t kWaitingLookups = 1 << 14;  // They and their text stay in the L2 cache.
constexpr std::size_t kLookAhead = 8;             // Cache misses that a core keeps in flight.
constexpr std::size_t kLabelsPerTask = 1 << 14;

// The small integers that occur, and the rank of each among them.
class IntegerRanks {
 public:
  IntegerRanks(std::span<const std::span<Vertex>> chunks, const StopFlag& stop) {
    std::vector<Vertex> bounds(chunks.size() + 1);
    parallel_tasks(chunks.size(), [&](std::size_t chunk) {
      Vertex bound = 0;
      for (const Vertex v : chunks[chunk]) bound = std::max(bound, v < kSmallIntegers ? v + 1 : 0);
      bounds[chunk] = bound;
    });
    const Vertex bound = std::ranges::max(bounds);
    if (bound == 0) return;
    words_ = std::vector<Word>(bound / kWordBits + 1);
    parallel_tasks(chunks.size(), [&](std::size_t chunk) {
      stop.check();
      for (const Vertex v : chunks[chunk]) {
        if (v >= kSmallIntegers) continue;
        auto& bits = words_[v / kWordBits].bits;
        const Vertex bit = 1U << v % kWordBits;
        if ((bits.load(kRelaxed) & bit) == 0) bits.fetch_or(bit, kRelaxed);
      }
    });
    for (Word& word : words_) {
      word.before = size_;
      size_ += count_bits(word.bits.load(kRelaxed));
    }
    if (size_ + (~words_[0].bits.load(kRelaxed) & 1) == bound) gapless_from_ = bound - size_;
  }

  Vertex size() const { return size_; }
  Vertex rank(Vertex v) const {
    if (gapless_from_ != kNoVertex) return v - gapless_from_;
    const Word& word = words_[v / kWordBits];
    return word.before + count_bits(word.bits.load(kRelaxed) & ((1U << v % kWordBits) - 1));
  }
  Buffer<Vertex> values() const {
    Buffer<Vertex> values(size_);
    parallel_blocks(words_.size(), kLabelsPerTask, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin, next = words_[begin].before; i < end; ++i) {
        for (Vertex bits = words_[i].bits.load(kRelaxed); bits != 0; bits &= bits - 1) {
          values[next++] = i * kWordBits + std::countr_zero(bits);
        }
      }
    });
    return values;
  }

 private:
  static constexpr Vertex kWordBits = 32;
  static constexpr auto kRelaxed = std::memory_order_relaxed;
  struct Word {
    std::atomic<Vertex> bits;
    Vertex before;
  };

  // std::popcount is a library call on baseline x86.
  static Vertex count_bits(Vertex bits) {
    bits -= (bits >> 1) & 0x55555555;
    bits = (bits & 0x33333333) + ((bits >> 2) & 0x33333333);
    return (((bits + (bits >> 4)) & 0x0F0F0F0F) * 0x01010101) >> 24;
  }

  std::vector<Word> words_;
  Vertex size_ = 0;
  Vertex gapless_from_ = kNoVertex;  // 0 or 1 if they count up from there, as most files' do.
};

// label_of(v, digits) returns the label of v, and may write it into `digits`.
template <class LabelOf>
Labels gather_labels(std::size_t count, const LabelOf& label_of, const StopFlag& stop) {
  Labels labels;
  const auto for_each_label = [&](const auto& use) {
    parallel_blocks(count, kLabelsPerTask, [&](std::size_t begin, std::size_t end) {
      stop.check();
      std::array<char, 10> digits{};
      for (std::size_t v = begin; v < end; ++v) use(v, label_of(v, digits));
    });
  };
  labels.offsets.resize(count + 1);
  labels.offsets[count] = 0;
  for_each_label([&](std::size_t v, std::string_view label) { labels.offsets[v] = label.size(); });
  labels.text.resize(exclusive_sums(std::span(labels.offsets)));
  for_each_label([&](std::size_t v, std::string_view label) {
    std::ranges::copy(label, labels.text.data() + labels.offsets[v]);
  });
  return labels;
}

std::string_view spell(Vertex value, std::span<char> digits) {
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

// For each item's number, its place in `items` plus `first`.
Buffer<Vertex> places_by_number(const Buffer<Sortable>& items, Vertex first) {
  Buffer<Vertex> places(items.size());
  parallel_blocks(items.size(), kLabelsPerTask, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) places[items[i].number] = first + i;
  });
  return places;
}

}  // namespace

void ParallelNumbering::Lookups::put_off(std::string_view label, Vertex& number) {
  if (label.size() > kMaxLabelBytes) throw InputError(kLongLabel);
  by_stripe_.resize(numbering_->stripes_.size());
  const std::uint64_t hash = LabelIndex::hash(label);
  by_stripe_[hash >> (64 - kStripeBits)].push_back({label.data(), &number,
                                                    static_cast<std::uint32_t>(label.size()),
                                                    static_cast<std::uint32_t>(hash)});
  if (++waiting_ == kWaitingLookups) flush();
}

void ParallelNumbering::Lookups::flush() {
  // The first round passes over busy stripes, so that threads do not queue up behind each other.
  for (const bool wait : {false, true}) {
    for (std::size_t i = 0; i < by_stripe_.size() && waiting_ > 0; ++i) {
      if (by_stripe_[i].empty()) continue;
      Stripe& stripe = numbering_->stripes_[i];
      std::unique_lock lock(stripe.mutex, std::try_to_lock);
      if (!lock && !wait) continue;
      if (!lock) lock.lock();
      stripe.resolve(by_stripe_[i], numbering_->label_count_);
      waiting_ -= by_stripe_[i].size();
      by_stripe_[i].clear();
    }
  }
}

void ParallelNumbering::Stripe::resolve(std::span<const Lookups::Request> requests,
                                        std::atomic<Vertex>& label_count) {
  index.make_room(requests.size());
  const auto next_number = [&] { return label_count++; };
  // Three stages a request: fetch its slot, fetch its entry, compare.
  for (std::size_t i = 0; i < requests.size() + 2 * kLookAhead; ++i) {
    if (i < requests.size()) index.prefetch_slot(requests[i].hash);
    if (const std::size_t j = i - kLookAhead; j < requests.size()) {
      index.prefetch_entry(requests[j].hash, requests[j].size);
    }
    if (const std::size_t j = i - 2 * kLookAhead; j < requests.size()) {
      const auto& [text, number, size, hash] = requests[j];
      *number = kSmallIntegers + index.number(index.find_or_add({text, size}, hash, next_number));
    }
  }
}

Labels ParallelNumbering::finish(std::initializer_list<VertexBlocks*> sequences,
                                 const StopFlag& stop) {
  std::vector<std::span<Vertex>> chunks;
  for (const VertexBlocks* sequence : sequences) {
    for (const VertexBlock& block : sequence->blocks) chunks.push_back(block.vertices());
  }
  const IntegerRanks integers(chunks, stop);
  if (integers.size() + label_count_ > kMaxVertices) throw InputError(kManyVertices);

  for (Stripe& stripe : stripes_) stripe.index.stop_finding();
  Buffer<Sortable> others(label_count_);
  parallel_tasks(stripes_.size(), [&](std::size_t stripe) {
    stop.check();
    stripes_[stripe].index.for_each([&](Vertex number, std::string_view label) {
      others[number] = {0, label.data(), static_cast<std::uint32_t>(label.size()), number};
    });
  });
  sort_in_label_order(others, stop);

  const Buffer<Vertex> values = integers.values();
  Labels labels = gather_labels(
      values.size() + others.size(),
      [&](std::size_t v, std::span<char> digits) {
        return v < values.size() ? spell(values[v], digits) : others[v - values.size()].label();
      },
      stop);
  for (Stripe& stripe : stripes_) stripe.index = LabelIndex();

  const Buffer<Vertex> places = places_by_number(others, integers.size());
  parallel_tasks(chunks.size(), [&](std::size_t chunk) {
    stop.check();
    for (Vertex& v : chunks[chunk]) {
      if (v != kNoVertex) v = v < kSmallIntegers ? integers.rank(v) : places[v - kSmallIntegers];
    }
  });
  return labels;
}

Labels numbered_labels(Vertex count, const StopFlag& stop, Vertex first) {
  return gather_labels(
      count, [&](std::size_t v, std::span<char> digits) { return spell(v + first, digits); }, stop);
}

bool sort_labels(Labels& labels, VertexBlocks& pairs, const StopFlag& stop) {
  Buffer<Sortable> items(labels.size());
  for (Vertex v = 0; v < labels.size(); ++v) {
    items[v] = {0, labels[v].data(), static_cast<std::uint32_t>(labels[v].size()), v};
  }
  sort_in_label_order(items, stop);
  if (std::ranges::adjacent_find(items, {}, &Sortable::label) != items.end()) return false;

  labels = gather_labels(
      items.size(), [&](std::size_t v, std::span<char>) { return items[v].label(); }, stop);
  const Buffer<Vertex> places = places_by_number(items, 0);
  parallel_tasks(pairs.blocks.size(), [&](std::size_t block) {
    stop.check();
    for (Vertex& v : pairs.blocks[block].vertices()) v = places[v];
  });
  return true;
}

}  // namespace parmce
