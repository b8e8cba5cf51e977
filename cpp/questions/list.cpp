#include "questions/list.hpp"

#include "io/output/limit.hpp"
#include "io/output/packed.hpp"
#include "io/output/writers.hpp"
#include "io/sort/sorter.hpp"
#include "questions/few_cliques.hpp"

namespace parmce {
namespace {

LineFrame line_frame(const Run& run, const Tokens* tokens) {
  LineFrame frame = LineFrame::plain(tokens != nullptr ? tokens->format() : OutputFormat::kText);
  frame.first_number = run.part.index + 1;
  frame.number_step = run.part.count;
  return frame;
}

std::unique_ptr<BlockSink> make_writer(const ListQuestion& question, const LineFormat* format,
                                       BlockOutlet& output, std::size_t block_bytes) {
  if (question.packed) return std::make_unique<PackedWriter>(output, block_bytes);
  if (format == nullptr) return std::make_unique<ArrayWriter>(output, block_bytes);
  return std::make_unique<LineWriter>(*format, output, block_bytes, chosen_kernel().has_avx2);
}

void write_csv_header(const ListQuestion& question, BlockOutlet& output) {
  Block header = Block::of(question.communities ? "community,vertex\n"
                           : question.scores    ? "clique,vertex,score\n"
                                                : "clique,vertex\n");
  output.push(header);
}

// Fills `sink` until the limit or the deadline.
Ending fill(const Run& run, const ListQuestion& question, BlockQueue* finished_parts,
            CliqueSink& sink) {
  if (question.top) {
    const Scoring by_size;
    const Scoring& scoring = question.scores ? question.scores->scoring : by_size;
    return send_top(run, *question.top, scoring, sink) ? Ending::kComplete : Ending::kDeadline;
  }
  Ending ending = Ending::kComplete;
  const auto send = [&](const Run& timed) {
    if (finished_parts != nullptr) {
      unpack(*finished_parts, run.search.vertex_count(), sink, timed.stop);
    } else if (question.communities) {
      question.communities->send(sink, timed.stop);
    } else if (const auto early = send_few_cliques(timed, question, sink)) {
      ending = *early;
    } else {
      send_cliques(timed, sink);
    }
  };
  try {
    return run.until_deadline(send) ? ending : Ending::kDeadline;
  } catch (const LimitExceeded&) {
    return Ending::kLimit;
  }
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
                    BlockOutlet& destination) {
  const Tokens* const tokens = question.tokens.get();
  const LineFrame frame = line_frame(run, tokens);
  const std::size_t block_bytes = run.search.tuning().block_bytes;
  if (tokens != nullptr && tokens->format() == OutputFormat::kCsv) {
    write_csv_header(question, destination);
  }
  std::optional<ScoringOutlet> scored;
  std::optional<LineFormat> lines;
  BlockOutlet& output =
      question.scores ? scored.emplace(*question.scores, tokens, frame, destination, block_bytes)
                      : destination;
  const LineFormat* const format =
      tokens != nullptr && !scored ? &lines.emplace(*tokens, frame) : nullptr;
  const auto writer = make_writer(question, format, output, block_bytes);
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
