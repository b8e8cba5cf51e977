#include "questions/list.hpp"

#include "io/output/limit.hpp"
#include "io/output/packed.hpp"
#include "io/output/sorter.hpp"
#include "io/output/writers.hpp"
#include "search/par_ttt.hpp"

namespace parmce {
namespace {

std::unique_ptr<BlockSink> make_writer(const Run& run, const ListQuestion& question,
                                       BlockOutlet& output) {
  const std::size_t block_bytes = run.search.tuning().block_bytes;
  if (question.packed) return std::make_unique<PackedWriter>(output, block_bytes);
  if (!question.tokens) return std::make_unique<ArrayWriter>(output, block_bytes);
  LineFrame frame = LineFrame::plain(question.tokens->format());
  frame.first_number = run.part.index + 1;
  frame.number_step = run.part.count;
  return std::make_unique<LineWriter>(*question.tokens, frame, output, block_bytes);
}

}  // namespace

Listed list_cliques(const Run& run, const ListQuestion& question, BlockQueue* finished_parts,
                    BlockOutlet& output) {
  constexpr std::uint64_t kAll = ~std::uint64_t{0} - 1;
  const std::uint64_t limit = std::min(question.limit.value_or(kAll), kAll);
  if (question.tokens && question.tokens->format() == OutputFormat::kCsv) {
    constexpr std::string_view kHeader = "clique,vertex\n";
    Block header{{kHeader.begin(), kHeader.end()}, kHeader.size(), {}, 0};
    output.push(header);
  }
  const std::unique_ptr<BlockSink> writer = make_writer(run, question, output);
  LimitSink limited(*writer, limit);
  CliqueSink* sink = question.limit ? static_cast<CliqueSink*>(&limited) : writer.get();
  std::optional<Sorter<ByNumber>> sorter;
  if (question.sort_folder) {
    // One beyond the limit shows whether more exist.
    sink = &sorter.emplace(ByNumber(), *sink, limit + 1, run.search.tuning().sort_bytes,
                           *question.sort_folder, run.stop);
  }
  bool complete = true;
  try {
    if (finished_parts != nullptr) {
      unpack(*finished_parts, run.search.vertex_count(), *sink, run.stop);
    } else {
      send_cliques(run, *sink);
    }
    if (sorter) sorter->finish();
  } catch (const LimitExceeded&) {
    complete = false;
  }
  writer->finish();
  return {writer->cliques(), complete};
}

void send_cliques(const Run& run, CliqueSink& sink) {
  ParTtt solver(run.search.kernel_settings(Report::kCliques, &sink));
  run.solve(solver, &sink);
}

}  // namespace parmce
