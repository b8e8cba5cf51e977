// Numbers labels from many threads at once, and in the end renumbers them in label order.
//
// A small plain integer is its own provisional number and costs no look-up. Any other label gets
// the next free number above those, from a label index that is split into stripes with a lock each.
#pragma once

#include <array>
#include <atomic>
#include <mutex>
#include <string_view>
#include <vector>

#include "base/threads/stop.hpp"
#include "graph/build/vertex_blocks.hpp"
#include "graph/labels/label_index.hpp"
#include "graph/labels/labels.hpp"

namespace parmce {

// Integers below this need a bit each to be ranked: at most 32 MB, however few of them occur.
inline constexpr Vertex kSmallIntegers = 1 << 27;

class ParallelNumbering {
 public:
  // One thread's look-ups. They are put off and done together, so that each stripe is locked once
  // and the cache misses overlap.
  class Lookups {
   public:
    explicit Lookups(ParallelNumbering& numbering) : numbering_(&numbering) {}

    // `label` and `number` must stay valid until flush(), when `number` has been set.
    void add(std::string_view label, Vertex& number) {
      number = small_integer(label);
      if (number == kNoVertex) put_off(label, number);
    }
    void flush();
    void discard() {
      for (auto& requests : by_stripe_) requests.clear();
      waiting_ = 0;
    }

   private:
    friend ParallelNumbering;
    struct Request {
      const char* text;
      Vertex* number;
      std::uint32_t size;
      std::uint32_t hash;
    };

    static Vertex small_integer(std::string_view label) {
      constexpr std::size_t kMaxDigits = 9;
      if (label.size() - 1 >= kMaxDigits || (label[0] == '0' && label.size() > 1)) return kNoVertex;
      Vertex value = 0;
      for (const char c : label) {
        if (c < '0' || c > '9') return kNoVertex;
        value = value * 10 + (c - '0');
      }
      return value < kSmallIntegers ? value : kNoVertex;
    }
    void put_off(std::string_view label, Vertex& number);

    ParallelNumbering* numbering_;
    std::vector<std::vector<Request>> by_stripe_;
    std::size_t waiting_ = 0;
  };

  // Replaces the provisional numbers in `sequences` by final ones, leaving kNoVertex alone. A small
  // integer is a vertex only if it occurs there. Returns the labels in label order.
  Labels finish(std::initializer_list<VertexBlocks*> sequences, const StopFlag& stop);

 private:
  static constexpr int kStripeBits = 6;  // Enough that threads seldom want the same stripe.

  struct alignas(64) Stripe {
    void resolve(std::span<const Lookups::Request> requests, std::atomic<Vertex>& label_count);

    std::mutex mutex;
    LabelIndex index;
  };

  std::array<Stripe, 1 << kStripeBits> stripes_;
  std::atomic<Vertex> label_count_ = 0;
};

// So many integers, counting up from `first`.
Labels numbered_labels(Vertex count, const StopFlag& stop, Vertex first = 1);

// Puts `labels` in label order and renumbers `pairs` to match. If two labels are equal, it changes
// nothing and returns false.
bool sort_labels(Labels& labels, VertexBlocks& pairs, const StopFlag& stop);

}  // namespace parmce
