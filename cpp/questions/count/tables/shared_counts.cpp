#include "questions/count/tables/shared_counts.hpp"

#include "base/memory/huge_pages.hpp"

namespace parmce {

SharedCounts::SharedCounts(std::size_t size)
    : page_count_(size / kPageCounts + 1), low_(size), pages_(page_count_) {
  ask_for_huge_pages(&low_[0], size);
}

SharedCounts::~SharedCounts() {
  for (std::size_t i = 0; i < page_count_; ++i) {
    for (const Page* page = pages_[i]; page != nullptr;) delete std::exchange(page, page->higher);
  }
}

void SharedCounts::add_higher(std::size_t i, std::span<const Word> limbs, bool carry) {
  std::atomic<Page*>* link = &pages_[i / kPageCounts];
  for (std::size_t place = 0; place < limbs.size() || carry; ++place) {
    Page* page = link->load(std::memory_order_acquire);
    if (page == nullptr) {
      auto fresh = std::make_unique<Page>();
      if (link->compare_exchange_strong(page, fresh.get())) page = fresh.release();
    }
    const Word term = (place < limbs.size() ? limbs[place] : 0) + Word{carry};
    carry = term == 0 ? carry : overflows(page->limbs[i % kPageCounts], term);
    link = &page->higher;
  }
}

BigCount SharedCounts::with_higher(std::size_t i) const {
  BigCount::Limbs limbs = {low_[i]};
  for (const Page* page = pages_[i / kPageCounts]; page != nullptr; page = page->higher) {
    limbs.push_back(page->limbs[i % kPageCounts]);
  }
  return BigCount::from_limbs(std::move(limbs));
}

}  // namespace parmce
