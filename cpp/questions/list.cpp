#include "questions/list.hpp"

#include "io/output/limit.hpp"
#include "io/output/packed.hpp"
#include "io/output/writers.hpp"
#include "io/sort/sorter.hpp"
#include "search/par_ttt.hpp"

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

void write_csv_header(BlockOutlet& output) {
  Block header = Block::of("clique,vertex\n");
  output.push(header);
}

}  // namespace

Listed list_cliques(const Run& run, const ListQuestion& question, BlockQueue* finished_parts,
                    BlockOutlet& output) {
  const Tuning& tuning = run.search.tuning();
  const std::uint64_t limit = question.limit.value_or(~std::uint64_t{0});
  std::optional<LineFormat> lines;
  const LineFormat* const format =
      question.tokens ? &lines.emplace(line_format(run, *question.tokens)) : nullptr;
  if (format != nullptr && format->has_rows()) write_csv_header(output);
  const auto fill = [&](CliqueSink& sink) {
    if (finished_parts == nullptr) return send_cliques(run, sink);
    unpack(*finished_parts, run.search.vertex_count(), sink, run.stop);
  };

  if (question.sort_folder) {
    Sorter<ByNumber> sorter({}, format, output,
                            {run.search.vertex_count(), limit, tuning.block_bytes,
                             tuning.sort_bytes, *question.sort_folder},
                            run.stop);
    fill(sorter);
    const std::uint64_t found = sorter.write();
    return {std::min(found, limit), found <= limit};
  }
  const auto writer = make_writer(question, format, output, tuning.block_bytes);
  LimitSink limited(*writer, limit);
  bool complete = true;
  try {
    fill(question.limit ? static_cast<CliqueSink&>(limited) : *writer);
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
