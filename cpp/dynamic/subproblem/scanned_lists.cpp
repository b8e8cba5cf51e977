// The lists that a neighbourhood's rows are made from.
//
// Idea     In a small graph they are the graph's own, and a vertex's number is its cell. In a large
//          one the cell of each entry would then miss the cache, though few entries matter: those
//          that are both in a column's list and in an end's. So there a filter picks those out, and
//          they get local cells, which lie together.
#include "dynamic/subproblem/scanned_lists.hpp"

namespace parmce {

std::size_t ScannedLists::fill(const Neighborhood& around, const Tuning& tuning) {
  // More could take too much memory. So many entries also meet the same cells again and again.
  constexpr std::size_t kMostCopied = 1 << 20;
  common.resize(around.common.size());
  std::ranges::transform(around.common, common.begin(), &CommonNeighbor::vertex);
  columns.resize(around.columns);
  outer = around.outer;

  const std::size_t looking_up = kEntriesPerLookup * rows();
  const std::size_t most_entries = std::min(around.column_entries, looking_up * columns.size());
  is_local_ = around.is_filtered && most_entries <= kMostCopied;
  const std::size_t room =
      most_entries / kEntriesPerLookup + (is_local_ ? most_entries + rows() : 0);
  if (entries_.size() < room) entries_ = Buffer<Vertex>(2 * room);
  std::size_t entries = 0;
  Vertex* next = entries_.data();
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const NeighborList& list = graph_[common[i]];
    entries += std::min(list.size(), looking_up);
    columns[i] = list.runs();
    if (list.size() <= looking_up) continue;
    columns[i] = look_up_rows(list, next);
    next += columns[i].all.size();
  }
  const std::size_t cost = entries + kEntriesPerLookup * columns.size();
  if (!is_local_) return cost;

  const std::span in_columns(next, filter_columns(next, entries, tuning));
  filter_.clear(std::min(rows(), in_columns.size()), tuning);
  filter_.insert(in_columns);
  next += in_columns.size();
  Vertex* const first_outer = next;
  for (Runs& list : outer) {
    list = filter_.keep(list, next);
    next += list.all.size();
  }
  renumber(in_columns, {first_outer, next});
  return cost + 2 * around.rows();
}

// For a column that is a hub: its neighbours among the rows, copied to `out`.
Runs ScannedLists::look_up_rows(const NeighborList& list, Vertex* out) {
  Vertex size = 0;
  changed_.clear();
  for (const auto some : {std::span<const Vertex>(common), outer[0].all, outer[1].all}) {
    list.find_each(some, [&](Vertex v, Link link) {
      out[size] = v;
      size += link == Link::kKept;
      if (link == Link::kDeleted || link == Link::kInserted) changed_.push_back(v);
    });
  }
  const auto append = [&](Link link) {
    for (const Vertex v : changed_) {
      if (list.link(v) == link) out[size++] = v;
    }
    return size;
  };
  const Vertex kept = size;
  const Vertex old = append(Link::kDeleted);
  return {{out, append(Link::kInserted)}, kept, old};
}

// Copies to `out` the entries of the columns' lists that seem to have a row, and returns their end.
// The lists have at most `entries` in all.
Vertex* ScannedLists::filter_columns(Vertex* out, std::size_t entries, const Tuning& tuning) {
  // The columns' lists are seldom in the cache, and most are too short for the CPU to prefetch. So
  // list their cache lines in the order of the scan, and prefetch those at a fixed distance.
  constexpr std::size_t kLinesAhead = 32;
  const std::size_t room = entries / kVerticesPerLine + columns.size() + kLinesAhead;
  if (lines_.size() < room) lines_.resize(room);
  const Vertex** line = lines_.data();
  for (const Runs& list : columns) {
    for (std::size_t i = 0; i <= list.kept; i += kVerticesPerLine) *line++ = list.all.data() + i;
  }
  std::fill_n(line, kLinesAhead, out);
  line = lines_.data();
  const auto prefetch = [&] { __builtin_prefetch(*line++); };
  for (std::size_t i = 0; i < kLinesAhead; ++i) prefetch();

  filter_.clear(rows(), tuning);
  filter_.insert(common);
  for (const Runs& list : outer) filter_.insert(list.all);
  for (Runs& list : columns) {
    list = filter_.keep(list, out, prefetch);
    out += list.all.size();
  }
  return out;
}

// A row's cell is its slot in a hash table. Any other vertex gets an empty slot, which is not read.
void ScannedLists::renumber(std::span<Vertex> in_columns, std::span<Vertex> in_outer) {
  constexpr std::size_t kSlotsPerRow = 8;
  const std::size_t size = std::bit_ceil(kSlotsPerRow * rows());
  slots_.resize(size);
  Vertex* const slots = slots_.data();
  std::fill_n(slots, size, kNoVertex);
  const auto slot_of = [&](Vertex v) {
    std::size_t slot = scrambled(v) * size >> 32;
    // One test for both reasons to stop, since which of them holds is hard to predict.
    while (std::min(slots[slot] ^ v, slots[slot] ^ kNoVertex) != 0) slot = (slot + 1) & (size - 1);
    return slot;
  };
  for (const auto some : {std::span<Vertex>(common), in_outer}) {
    for (Vertex& v : some) {
      const std::size_t slot = slot_of(v);
      slots[slot] = std::exchange(v, slot);
    }
  }
  for (Vertex& v : in_columns) v = slot_of(v);
}

}  // namespace parmce
