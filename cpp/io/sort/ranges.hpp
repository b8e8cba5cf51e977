// The last merge is cut into ranges of cliques, which threads merge and write apart. The cuts are
// at first cliques of pages, so finding them takes one look at each page.
#pragma once

#include "io/sort/merge.hpp"
#include "io/sort/sorted_run.hpp"

namespace parmce {

// The cliques from `first` on, and before `end`. Those two are empty where there is no bound.
struct Range {
  struct FromRun {
    std::vector<Page> pages;  // The first may begin before the range, and the last end after it.
    std::uint64_t cliques_before_pages = 0;
  };

  std::vector<FromRun> runs;
  std::vector<Vertex> first;
  std::vector<Vertex> end;
};

// The first clique of each page of a run.
class PageCursor : public RecordCursor {
 public:
  PageCursor(SortedRun run, RunStore& store) : pages_(std::move(run), store) {}

  bool advance() {
    if (!pages_.next(page)) return false;
    if (members != nullptr) previous_.assign(members, members + size + 1);
    open(page);
    common = common_members(members, previous_.data(), 0);
    return true;
  }

  Page page;

 private:
  PageReader pages_;
  std::vector<Vertex> previous_ = {kNoVertex};
};

template <class Order>
class RangeCutter {
 public:
  RangeCutter(std::vector<SortedRun> runs, RunStore& store, Order order)
      : cursors_(cursors_of(std::move(runs), store)), pages_(cursors_, order) {
    open_.runs.resize(cursors_.size());
    has_page_ = pages_.advance();
  }

  // Takes pages for about `output_bytes`. Returns false if there are none left.
  bool next(Range& range, std::size_t output_bytes) {
    if (!has_page_) return false;
    range = open_;
    for (std::size_t taken = 0; has_page_ && taken < output_bytes; has_page_ = pages_.advance()) {
      PageCursor& cursor = pages_.source();
      taken += cursor.page.output_bytes;
      range.runs[&cursor - cursors_.data()].pages.push_back(std::move(cursor.page));
    }
    if (has_page_) range.end.assign(pages_.members, pages_.members + pages_.size + 1);
    open_.first = range.end;
    for (std::size_t run = 0; run < cursors_.size(); ++run) {
      const std::vector<Page>& pages = range.runs[run].pages;
      if (pages.size() <= open_.runs[run].pages.size()) continue;
      for (const Page& passed : std::span(pages).first(pages.size() - 1)) {
        open_.runs[run].cliques_before_pages += passed.cliques;
        cliques_passed_ += passed.cliques;
      }
      open_.runs[run].pages.assign(1, pages.back());
    }
    return true;
  }

  std::uint64_t cliques_passed() const { return cliques_passed_; }  // At least so many.

 private:
  static std::vector<PageCursor> cursors_of(std::vector<SortedRun> runs, RunStore& store) {
    std::vector<PageCursor> cursors;
    cursors.reserve(runs.size());
    for (SortedRun& run : runs) cursors.emplace_back(std::move(run), store);
    return cursors;
  }

  std::vector<PageCursor> cursors_;
  Merge<PageCursor, Order> pages_;
  bool has_page_ = false;
  Range open_;  // The page of each run that the next range begins in.
  std::uint64_t cliques_passed_ = 0;
};

// The cliques of some pages, or one clique that is given.
class RangeCursor : public RecordCursor {
 public:
  explicit RangeCursor(std::span<const Page> pages) : pages_(pages) { is_ahead_ = step(); }
  explicit RangeCursor(std::vector<Vertex>& clique) : is_ahead_(!clique.empty()) {
    members = clique.data();
  }

  // Passes over the cliques before `first`, and returns their number.
  template <class Order>
  std::uint64_t skip_to(const std::vector<Vertex>& first, const Order& order) {
    if (first.empty()) return 0;
    std::uint64_t skipped = 0;
    common = 0;
    for (Vertex matched = 0; is_ahead_; ++skipped, is_ahead_ = step()) {
      if (common > matched) continue;  // It differs from `first` just as the one before did.
      matched = common_members(members, first.data(), common);
      if (!order.less(members[matched], first[matched])) break;
    }
    return skipped;
  }

  bool advance() {
    if (!std::exchange(is_ahead_, false)) return step();
    common = 0;
    return true;
  }

 private:
  bool step() {
    if (advance_in_page()) return true;
    if (pages_.empty()) return false;
    open(pages_.front());
    pages_ = pages_.subspan(1);
    return true;
  }

  std::span<const Page> pages_;
  bool is_ahead_ = false;  // It stands at the clique that `advance` will yield.
};

// Calls visit(cursor, index among all cliques) for each clique of the range, while that is true.
template <class Order, class Visit>
void merge_range(Range& range, const Order& order, Visit visit) {
  std::vector<RangeCursor> cursors;
  cursors.reserve(range.runs.size() + 1);
  const RangeCursor& end = cursors.emplace_back(range.end);
  std::uint64_t index = 0;
  for (const auto& [pages, cliques_before_pages] : range.runs) {
    index += cliques_before_pages + cursors.emplace_back(pages).skip_to(range.first, order);
  }
  Merge<RangeCursor, Order> merge(cursors, order);
  while (merge.advance() && &merge.source() != &end && visit(merge, index)) ++index;
}

}  // namespace parmce
