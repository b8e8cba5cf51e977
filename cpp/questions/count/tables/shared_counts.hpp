#pragma once

#include <array>
#include <atomic>

#include "base/big_count.hpp"
#include "base/ids.hpp"
#include "base/memory/zeroed.hpp"

namespace parmce {

// An array of counts of any size, to which threads add without a lock. Each has one word. Where
// that overflows, a few neighbouring counts get a page for their next limbs, and so on.
class SharedCounts {
 public:
  explicit SharedCounts(std::size_t size);
  SharedCounts(const SharedCounts&) = delete;
  SharedCounts& operator=(const SharedCounts&) = delete;
  ~SharedCounts();

  void prefetch(std::size_t i) const { __builtin_prefetch(&low_[i], 1); }
  void add(std::size_t i, Word count) {
    if (overflows(low_[i], count)) add_higher(i, {}, true);
  }
  void add(std::size_t i, const BigCount& count) {
    const bool carry = overflows(low_[i], count.limbs()[0]);
    if (carry || count.limbs().size() > 1) add_higher(i, count.limbs().subspan(1), carry);
  }

  // Faster than `add`, for a count that is 0 and that no other thread touches.
  void set(std::size_t i, const BigCount& count) {
    low_[i].store(count.limbs()[0], std::memory_order_relaxed);
    if (count.limbs().size() > 1) add_higher(i, count.limbs().subspan(1), false);
  }

  // Only while no thread adds.
  BigCount operator[](std::size_t i) const {
    return pages_[i / kPageCounts] == nullptr ? BigCount(low_[i].load()) : with_higher(i);
  }

 private:
  static constexpr std::size_t kPageCounts = 64;

  struct Page {
    std::array<std::atomic<Word>, kPageCounts> limbs{};
    std::atomic<Page*> higher = nullptr;
  };

  static bool overflows(std::atomic<Word>& limb, Word term) {
    return limb.fetch_add(term, std::memory_order_relaxed) > ~term;
  }
  void add_higher(std::size_t i, std::span<const Word> limbs, bool carry);
  BigCount with_higher(std::size_t i) const;

  std::size_t page_count_;
  Zeroed<std::atomic<Word>> low_;
  Zeroed<std::atomic<Page*>> pages_;
};

}  // namespace parmce
