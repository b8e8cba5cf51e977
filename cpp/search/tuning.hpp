#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>

namespace parmce {

// The thresholds that choose between code paths. None changes an exact answer. They are values, not
// constants, so that tests can send small graphs down the paths meant for large ones.
struct Tuning {
  // Work begins on the calling thread, and starts again on all threads if it takes longer than
  // about this. Starting threads takes a few tenths of a millisecond.
  double attempt_seconds = 0.0015;
  // The work after which a task hands on what it has left, in steps of about 10 ns. A handover
  // costs some microseconds, and a task's length bounds both idle time and the wait for a stop.
  std::int64_t task_steps = 30'000;
  // A root with so few candidates is searched without a matrix, if the CPU's leaves take them.
  std::size_t tiny_candidates = 8;
  // Up to this many candidates, at most 32, a branch is short enough never to be handed on.
  std::size_t unsplit_candidates = 32;
  // With more candidates than this a subproblem stays on lists, however dense it is.
  std::size_t matrix_candidates = std::numeric_limits<std::uint16_t>::max();
  // From this many candidates on, a root may lie in a dense block, whose roots share a matrix.
  std::size_t block_candidates = 256;
  // With more vertices than this, a thread's table over all of them would not fit its L2 cache,
  // unless neighbours have places near each other.
  std::size_t direct_table_vertices = 1 << 19;
  // A graph gets a layout from so many edges on, if at least this share of them join far lists.
  std::size_t laid_out_edges = 1 << 21;
  double far_share = 0.4;
  // From this share of lone edges on, the triangles are found first. Graphs near it still gain.
  double lone_share = 0.7;
  // ParPivot scores this many candidates a task: enough to pay for one.
  std::size_t pivot_block = 4096;
  // With so many edges that a batch inserts, or deletes, a vertex prunes them all at once. At
  // least 1.
  std::size_t crowded_edges = 64;
  // So many of a batch's rows or edges are assigned to a bin for each thread. At least 1.
  std::size_t binned_items = 256;
  // With more vertices than this, a changing graph's lists are filtered before they are scanned,
  // since a table of a word a vertex would miss the L2 cache. The filter has up to so many entries.
  std::size_t unfiltered_vertices = 1 << 18;
  std::size_t filter_entries = 1 << 16;
  // The memory in which a batch's new cliques wait for its gone ones to be written. If they need
  // more, they are searched for again.
  std::size_t waiting_bytes = std::size_t{64} << 20;
  // Up to this much memory, a stream does not trouble to let go of labels that are no vertex.
  std::size_t unused_bytes = 1 << 20;
  // A subproblem of the best clique with more candidates than this is reduced, if it is dense.
  std::size_t unreduced_candidates = 64;
  // A search for the top cliques begins by listing a subproblem of up to so many candidates.
  std::size_t unbounded_candidates = 128;
  // If bounding a subproblem takes more tasks than this, it asks the search for the best clique.
  std::int64_t bounded_tasks = 64;
  // A complement with more vertices than this is searched a co-component at a time, if it has
  // several.
  std::size_t unsplit_complement_vertices = 256;
  // So many cliques of a co-component are held at first, and twice as many whenever they run out.
  std::size_t held_cliques = 1024;
  // Beyond so many largest cliques, they are counted by components and not one by one.
  std::uint64_t visited_ties = 1 << 20;
  // An estimate is an exact count if that takes no more steps than this: a few seconds of CPU.
  std::int64_t exact_steps = 300'000'000;
  // An estimate counts a node with so few candidates, and samples the branches of any other.
  std::size_t unsampled_candidates = 20;
  // Count by components wherever it can be done, not only where it pays.
  bool always_count_by_components = false;
  // A thread sums the counts of up to so many vertices for itself, in half of its L2 cache.
  std::size_t recent_vertices = 1 << 15;
  // The bound on each thread's cache of counted components.
  std::size_t cache_bytes = std::size_t{16} << 20;
  // The memory for the cliques that communities are made of, if the machine has so much.
  std::size_t kept_bytes = std::numeric_limits<std::size_t>::max();
  // Before they take more than this, a search measures whether all of them will fit.
  std::size_t unmeasured_bytes = std::size_t{512} << 20;
  // A node that seems to have so many cliques, all in one community, is kept as a knot.
  std::size_t knot_cliques = 500;
  // The searches for a join that each union-find set may try in the first round. At least 1.
  std::int64_t first_tries = 32;
  // After this many rounds few sets are left, and each vertex lists up to this many that have it.
  std::size_t unnamed_rounds = 2;
  std::size_t named_owners = 64;
  // So many vertices of the highest degrees have their edges in a matrix while cliques are joined.
  std::size_t hubs = 8191;
  // A block of output: large enough that the queue's lock and the write call vanish, and small
  // enough for the L2 cache.
  std::size_t block_bytes = 256 << 10;
  // The text that is compressed on its own. Files are then within 2% of a single stream's size.
  std::size_t segment_bytes = 1 << 20;
  // The memory for sorting, over all threads. More only makes the sorted runs fewer.
  std::size_t sort_bytes = std::size_t{256} << 20;

  // A matrix pays when it is small, or no sparser than the lists that it would replace.
  bool fits_matrix(std::size_t candidates, std::size_t rows, std::size_t list_entries) const {
    constexpr std::size_t kSmallWords = 1 << 14;
    const std::size_t words = (candidates + 63) / 64;
    return candidates <= matrix_candidates &&
           (words <= 1 || rows * words <= kSmallWords + list_entries);
  }
};

}  // namespace parmce
