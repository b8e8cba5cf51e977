#pragma once

#include "base/threads/stop.hpp"
#include "graph/labels/labels.hpp"

namespace parmce {

struct Sortable {
  std::uint64_t key;  // Decides most comparisons without a look at the text.
  const char* text;
  std::uint32_t size;
  Vertex number;

  std::string_view label() const { return {text, size}; }
};

// It sets the keys itself.
void sort_in_label_order(Buffer<Sortable>& items, const StopFlag& stop);

}  // namespace parmce
