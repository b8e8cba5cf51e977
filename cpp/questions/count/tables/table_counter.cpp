#include "questions/count/tables/table_counter.hpp"

#include "questions/count/tables/edge_counter.hpp"
#include "questions/count/tables/vertex_counter.hpp"
#include "questions/count/tables/vertex_size_counter.hpp"

namespace parmce {

std::unique_ptr<TableCounter> TableCounter::make(const Run& run, CountBy by, Selection selection) {
  if (by == CountBy::kVertex) return std::make_unique<VertexCounter>(run, selection);
  if (by == CountBy::kEdge) return std::make_unique<EdgeCounter>(run, selection);
  return std::make_unique<VertexSizeCounter>(run, selection);
}

}  // namespace parmce
