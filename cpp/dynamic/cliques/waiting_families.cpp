#include "dynamic/cliques/waiting_families.hpp"

namespace parmce {

template <class T>
void WaitingFamilies::append(Buffer<T>& list, std::span<const T> more) {
  constexpr std::size_t kLeastRoom = 16;
  const std::size_t size = list.size();
  if (const std::size_t room = list.capacity(); size + more.size() > room) {
    list.reserve(2 * (size + more.size()) + kLeastRoom);
    bytes_ += (list.capacity() - room) * sizeof(T);
    if (is_full()) on_full_();
  }
  list.resize(size + more.size());
  std::ranges::copy(more, list.data() + size);
}

void WaitingFamilies::take(const CliqueFamily& family) {
  if (is_full()) return;
  Thread& own = threads_.local();
  const Family held{own.vertices.size(), own.choices.size(), std::uint32_t(family.shared.size()),
                    std::uint32_t(family.optional.size()), family.choices.size()};
  append(own.families, {&held, 1});
  append(own.vertices, family.shared);
  append(own.vertices, family.optional);
  append(own.choices, family.choices);
}

std::size_t WaitingFamilies::number() {
  std::size_t count = 0;
  firsts_.clear();
  threads_.for_each([&](const Thread& own) {
    firsts_.emplace_back(std::exchange(count, count + own.families.size()), &own);
  });
  return count;
}

CliqueFamily WaitingFamilies::operator[](std::size_t i) const {
  const auto [first, own] =
      std::ranges::upper_bound(firsts_, i, {}, [](const auto& pair) { return pair.first; })[-1];
  const Family& family = own->families[i - first];
  const Vertex* const vertices = own->vertices.data() + family.first_vertex;
  return {{vertices, family.shared},
          {vertices + family.shared, family.optional},
          {own->choices.data() + family.first_choice, family.choices}};
}

void WaitingFamilies::clear() {
  if (is_full()) {
    threads_.for_each([](Thread& own) { own = {}; });
    bytes_ = 0;
  }
  threads_.for_each([](Thread& own) {
    own.families.clear();
    own.vertices.clear();
    own.choices.clear();
  });
}

}  // namespace parmce
