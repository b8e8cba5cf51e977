#include "questions/list.hpp"

#include "io/output/limit.hpp"
#include "io/output/packed.hpp"
#include "io/output/writers.hpp"
#include "io/sort/sorter.hpp"
#include "questions/best/first_ties.hpp"
#include "questions/best/optimum.hpp"
#include "questions/progress.hpp"

namespace parmce {
namespace {

LineFormat line_format(const Run& run, const Tokens& tokens) {
  LineFrame frame = LineFrame::plain(tokens.format());
  frame.first_number = run.part.index + 1;
  frame.number_step = run.part.count;
  return {tokens, frame};
}

std::unique_ptr<BlockSink> make_writer(const ListQuestion& question, const LineFormat* format,
                                       BlockOutlet& output, std::size_t block_bytes) {
  if (question.packed) return std::make_unique<PackedWriter>(output, block_bytes);
  if (format == nullptr) return std::make_unique<ArrayWriter>(output, block_bytes);
  return std::make_unique<LineWriter>(*format, output, block_bytes, chosen_kernel().has_avx2);
}

void write_csv_header(const ListQuestion& question, BlockOutlet& output) {
  Block header = Block::of(question.communities ? "community,vertex\n" : "clique,vertex\n");
  output.push(header);
}

// Answers with the clique that proved the optimum, if no other is wanted or none exists.
bool send_certificate_alone(const Run& run, const ListQuestion& question, CliqueSink& sink) {
  const Search& search = run.search;
  if (search.certificate().empty() || !run.part.is_whole()) return false;
  const bool wants_one = question.limit == 1 && !question.sort_folder;
  const bool is_overall =
      search.best_weight() != 0 && search.optimum().value_or(Optimum()).is_overall;
  // Listing the largest is as fast as ruling out a second, unless a complement must be built.
  const bool second_tells =
      wants_one || !search.weights().are_all_one() || search.query().complement;
  SecondOptimum second = SecondOptimum::kUnknown;
  if (wants_one && !question.tells_of_more) {
    second = SecondOptimum::kExists;
  } else if (is_overall && second_tells) {
    second = find_second_optimum(search, run.stop);
  }
  if (second == SecondOptimum::kUnknown || (second == SecondOptimum::kExists && !wants_one))
    return false;
  sink.take(CliqueFamily::of(search.certificate()));
  if (second == SecondOptimum::kExists) throw LimitExceeded();
  return true;
}

// Whether the run has more than `most` cliques. It sends none.
bool has_more_than(const Run& run, std::uint64_t most) {
  struct Nowhere final : CliqueSink {
    void take(const CliqueFamily& /*family*/) override {}
  } nowhere;
  LimitSink limited(nowhere, most);
  try {
    send_cliques(run, limited);
  } catch (const LimitExceeded&) {
    return true;
  }
  return false;
}

// Ties may be far too many to sort. Where they are few, visiting them is faster than asking for
// each in turn.
bool send_first_ties_alone(const Run& run, const ListQuestion& question, CliqueSink& sink) {
  if (!question.sort_folder || !question.limit || !has_first_ties(run)) return false;
  const std::uint64_t wanted = std::min(*question.limit, std::uint64_t{1} << 32) + 1;
  const std::uint64_t members = run.search.certificate().size();
  const std::uint64_t worth_a_visit = run.search.tuning().visited_ties / (members + 256);
  if (!has_more_than(run, wanted * worth_a_visit)) return false;
  send_first_ties(run, wanted, sink);
  return true;
}

// One clique of a least size can be far harder to reach by listing than by the search for the best,
// with its local search. So can the proof that it is the only one, which gets only so many steps.
std::optional<Ending> send_one_large_clique(const Run& run, const ListQuestion& question,
                                            CliqueSink& sink) {
  const Search& search = run.search;
  const Query& query = search.query();
  if (question.limit != 1 || question.sort_folder || !run.part.is_whole() || query.wants_best() ||
      query.min_size <= kUnhelpfulColors || search.method() != Method::kMaximal) {
    return std::nullopt;
  }
  const Clique found =
      find_clique(search.graph(), false, {}, query.min_size, search.tuning(), run.stop);
  if (found.empty()) return Ending::kComplete;
  const Clique clique = search.surroundings().extended(search.with_containing(found));
  if (!query.allows_size(clique.size())) return std::nullopt;
  sink.take(CliqueFamily::of(clique));
  sink.tick();
  if (!question.tells_of_more) return Ending::kEnough;
  StepBudget budget(search.tuning().exact_steps, run.stop);
  try {
    return has_more_than({search, run.part, &budget, budget.stop}, 1) ? Ending::kLimit
                                                                      : Ending::kComplete;
  } catch (const Stopped&) {
    run.stop.check();
  }
  return Ending::kEnough;
}

// Fills `sink` until the limit or the deadline.
Ending fill(const Run& run, const ListQuestion& question, BlockQueue* finished_parts,
            CliqueSink& sink) {
  const StopFlag stop(&run.stop, &run.deadline->passed);
  const Run timed{run.search, run.part, run.observer, stop};
  try {
    if (finished_parts != nullptr) {
      unpack(*finished_parts, run.search.vertex_count(), sink, stop);
    } else if (question.communities) {
      question.communities->send(sink, stop);
    } else if (const auto ending = send_one_large_clique(timed, question, sink)) {
      return *ending;
    } else if (!send_certificate_alone(timed, question, sink) &&
               !send_first_ties_alone(timed, question, sink)) {
      send_cliques(timed, sink);
    }
  } catch (const LimitExceeded&) {
    return Ending::kLimit;
  } catch (const Stopped&) {
    if (run.stop.requested() || !stop.requested()) throw;
    return Ending::kDeadline;
  }
  return Ending::kComplete;
}

Listed list_sorted(const Run& run, const ListQuestion& question, BlockQueue* finished_parts,
                   const LineFormat* format, BlockOutlet& output) {
  const Tuning& tuning = run.search.tuning();
  const std::uint64_t limit = question.limit.value_or(~std::uint64_t{0});
  const StopFlag stop(&run.stop, &run.deadline->overdue);
  Sorter<ByNumber> sorter({}, format, output,
                          {run.search.vertex_count(), limit, tuning.block_bytes, tuning.sort_bytes,
                           question.sort_folder.value_or("")},
                          stop);
  Ending ending = fill(run, question, finished_parts, sorter);
  try {
    if (sorter.write() > limit && ending == Ending::kComplete) ending = Ending::kLimit;
  } catch (const Stopped&) {
    if (run.stop.requested() || !stop.requested()) throw;
    sorter.finish();
    ending = Ending::kDeadline;
  }
  return {sorter.written(), ending};
}

}  // namespace

Listed list_cliques(const Run& run, const ListQuestion& question, BlockQueue* finished_parts,
                    BlockOutlet& output) {
  std::optional<LineFormat> lines;
  const LineFormat* const format =
      question.tokens ? &lines.emplace(line_format(run, *question.tokens)) : nullptr;
  if (format != nullptr && format->has_rows()) write_csv_header(question, output);
  const auto writer = make_writer(question, format, output, run.search.tuning().block_bytes);
  LimitSink limited(*writer, question.limit.value_or(~std::uint64_t{0}));
  Listed listed;
  if (question.sort_folder) {
    listed = list_sorted(run, question, finished_parts, format, output);
  } else {
    CliqueSink& sink = question.limit ? static_cast<CliqueSink&>(limited) : *writer;
    listed.ending = fill(run, question, finished_parts, sink);
  }
  writer->finish();
  const bool is_empty_handed = listed.cliques + writer->cliques() == 0 && question.limit != 0;
  if (listed.ending == Ending::kDeadline && is_empty_handed && !run.search.certificate().empty()) {
    writer->take(CliqueFamily::of(run.search.certificate()));
    writer->finish();
  }
  listed.cliques += writer->cliques();
  // The certificate may belong to another shard, and only a whole search shows which cliques are
  // first.
  const bool are_as_asked = !question.sort_folder && (!is_empty_handed || run.part.is_whole());
  if (listed.ending == Ending::kDeadline && listed.cliques == question.limit && are_as_asked) {
    listed.ending = Ending::kEnough;
  }
  return listed;
}

}  // namespace parmce
