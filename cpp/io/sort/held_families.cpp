#include "io/sort/held_families.hpp"

#include <array>

namespace parmce {
namespace {

// With fewer cliques, a family's tables take more room than the cliques themselves.
constexpr std::size_t kFewestInFamily = 4;
constexpr std::size_t kRankSortLength = 12;

bool comes_first(Word a, Word b) { return (a & (a ^ b) & -(a ^ b)) != 0; }

// A radix sort from the lowest bit that varies. No branch depends on a single choice.
void sort_choices(Word* begin, Word* end) {
  while (end - begin > std::ptrdiff_t{kRankSortLength}) {
    Word varying = 0;
    for (const Word choice : std::span(begin, end)) varying |= choice ^ *begin;
    if (varying == 0) return;
    const Word bit = varying & -varying;
    Word* middle = begin;
    for (Word& choice : std::span(begin, end)) {
      const bool has_it = (choice & bit) != 0;
      std::swap(choice, *middle);
      middle += has_it;
    }
    sort_choices(begin, middle);
    begin = middle;
  }
  const std::size_t count = end - begin;
  std::array<Word, kRankSortLength> copy;
  std::array<std::uint8_t, kRankSortLength> places{};
  for (std::size_t i = 0; i < count; ++i) {
    copy[i] = begin[i];
    std::uint8_t place = 0;
    for (std::size_t j = 0; j < i; ++j) {
      const bool is_earlier = comes_first(copy[i], copy[j]);
      places[j] += is_earlier;
      place += !is_earlier;
    }
    places[i] = place;
  }
  for (std::size_t i = 0; i < count; ++i) begin[places[i]] = copy[i];
}

// A clique that others begin with is sorted right after one of them.
bool has_nested_neighbors(std::span<const Word> sorted) {
  bool any = false;
  for (std::size_t i = 1; i < sorted.size(); ++i) any |= (sorted[i] & ~sorted[i - 1]) == 0;
  return any;
}

}  // namespace

template <class Order>
void HeldFamilies::add(const CliqueFamily& family, const Order& order) {
  const auto less = [&](Vertex a, Vertex b) { return order.less(a, b); };
  shared_.assign(family.shared.begin(), family.shared.end());
  std::ranges::sort(shared_, less);
  if (family.choices.size() < kFewestInFamily) {
    return add_alone({shared_, family.optional, family.choices}, order);
  }

  const std::size_t first_choice = choices_.size();
  choices_.insert(choices_.end(), family.choices.begin(), family.choices.end());
  const std::size_t count = family.optional.size();
  const std::size_t start = vertices_.size();
  const std::size_t members = start + 2 * (shared_.size() + count) + 1;
  vertices_.resize(members + shared_.size() + count + 1);
  const std::span<Vertex> optional(&vertices_[start], count);
  std::ranges::copy(family.optional, optional.begin());
  if constexpr (!Order::kIsNumeric) {
    sort_optional(optional, std::span(choices_).subspan(first_choice), less);
  }
  sort_choices(&choices_[first_choice], choices_.data() + choices_.size());
  if (has_nested_neighbors(std::span(choices_).subspan(first_choice))) {
    choices_.resize(first_choice);
    vertices_.resize(start);
    return add_alone({shared_, family.optional, family.choices}, order);
  }

  Vertex* const shared_before = optional.data() + count;
  Vertex* const optional_before = std::ranges::copy(shared_, shared_before + count + 1).out;
  for (Vertex i = 0, s = 0; i <= count; ++i) {
    for (; s < shared_.size() && (i == count || less(shared_[s], optional[i])); ++s) {
      optional_before[s] = i;
    }
    shared_before[i] = s;
  }
  families_.push_back(
      {members, Vertex(family.choices.size()), Vertex(shared_.size()), std::uint8_t(count)});
}

template <class Order>
void HeldFamilies::add_alone(const CliqueFamily& family, const Order& order) {
  for (const Word choice : family.choices) {
    const std::size_t start = vertices_.size();
    family.append_members(choice, vertices_);
    if constexpr (!Order::kIsNumeric) {
      std::sort(vertices_.begin() + start, vertices_.end(),
                [&](Vertex a, Vertex b) { return order.less(a, b); });
    }
    families_.push_back({start, 1, Vertex(vertices_.size() - start), 0});
    vertices_.push_back(kNoVertex);
    choices_.push_back(0);
  }
}

void HeldFamilies::append_cursors(std::vector<FamilyCursor>& cursors) {
  const Word* choices = choices_.data();
  for (const Family& family : families_) {
    FamilyCursor& cursor = cursors.emplace_back();
    cursor.members = &vertices_[family.members];
    cursor.next_ = choices;
    cursor.end_ = choices += family.choices;
    (family.choices == 1 ? cursor.size : cursor.shared_count_) = family.shared;
    cursor.optional_count_ = family.optional;
  }
}

void HeldFamilies::clear() {
  families_.clear();
  vertices_.clear();
  choices_.clear();
}

std::size_t HeldFamilies::bytes() const {
  constexpr std::size_t kTreeBytes = 96;
  return families_.size() * (sizeof(Family) + sizeof(FamilyCursor) + kTreeBytes) +
         vertices_.size() * sizeof(Vertex) + choices_.size() * sizeof(Word);
}

template void HeldFamilies::add(const CliqueFamily&, const ByNumber&);
template void HeldFamilies::add(const CliqueFamily&, const ByLabel&);

}  // namespace parmce
