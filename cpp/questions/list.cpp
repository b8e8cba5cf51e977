#include "questions/list.hpp"

#include "io/output/limit.hpp"
#include "io/output/packed.hpp"
#include "io/output/writers.hpp"
#include "io/sort/sorter.hpp"
#include "questions/few_cliques.hpp"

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
    } else if (const auto ending = send_few_cliques(timed, question, sink)) {
      return *ending;
    } else {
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
