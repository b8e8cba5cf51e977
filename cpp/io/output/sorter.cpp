#include "io/output/sorter.hpp"

#include "base/parallel.hpp"

namespace parmce {
namespace {

// Merges ascending sources, each of which offers advance() and clique().
template <class Source>
void merge(std::vector<Source>& sources, CliqueSink& next, const StopFlag& stop) {
  std::vector<Source*> heap;
  for (Source& source : sources) {
    if (source.advance()) heap.push_back(&source);
  }
  const auto later = [](const Source* a, const Source* b) {
    return std::ranges::lexicographical_compare(b->clique(), a->clique());
  };
  std::ranges::make_heap(heap, later);
  while (!heap.empty()) {
    std::ranges::pop_heap(heap, later);
    Source* const first = heap.back();
    bool more = true;
    // Neighbouring cliques tend to come from one run, so stay with it while it leads.
    do {
      stop.check();
      next.take(CliqueFamily::of(first->clique()));
      more = first->advance();
    } while (more && (heap.size() == 1 || later(heap.front(), first)));
    if (more) {
      std::ranges::push_heap(heap, later);
    } else {
      heap.pop_back();
    }
  }
}

}  // namespace

Sorter::Sorter(CliqueSink& next, std::uint64_t wanted, std::size_t memory_bytes,
               std::string directory, const StopFlag& stop)
    : next_(next),
      wanted_(wanted),
      memory_bytes_(memory_bytes),
      run_words_(memory_bytes / sizeof(Vertex) / thread_count()),
      directory_(std::move(directory)),
      stop_(stop) {}

void Sorter::take(const CliqueFamily& family) {
  Run& run = runs_.local();
  const CliqueFamily sorted = family.sorted(run.shared);
  for (const Word choice : family.choices) {
    const std::size_t most = family.shared.size() + family.optional.size() + 1;
    if (run.records.size() + run.starts.size() + most > run_words_) spill(run);
    const std::size_t start = run.records.size();
    run.records.push_back(0);
    sorted.append_members(choice, run.records);
    run.records[start] = run.records.size() - start - 1;
    run.starts.push_back(start);
  }
}

void Sorter::sort(Run& run) const {
  const auto before = [&](std::uint32_t a, std::uint32_t b) {
    stop_.check();
    return std::ranges::lexicographical_compare(run.at(a), run.at(b));
  };
  if (wanted_ < run.starts.size()) {
    std::nth_element(run.starts.begin(), run.starts.begin() + wanted_, run.starts.end(), before);
    run.starts.resize(wanted_);
  }
  // A merge sort reads the records in about the order they lie in memory; quicksort jumps about.
  std::stable_sort(run.starts.begin(), run.starts.end(), before);
}

void Sorter::spill(Run& run) const {
  if (run.starts.empty()) return;
  sort(run);
  if (!run.file) run.file.emplace(directory_);
  for (const std::uint32_t start : run.starts) {
    stop_.check();
    run.file->append(run.at(start));
  }
  run.file->end_run();
  run.records.clear();
  run.starts.clear();
}

void Sorter::finish() {
  std::vector<Run*> runs;
  runs_.for_each([&](Run& run) { runs.push_back(&run); });
  if (std::ranges::none_of(runs, [](const Run* run) { return run->file.has_value(); })) {
    struct InMemory {
      const Run* run;
      std::size_t taken = 0;
      bool advance() { return taken++ < run->starts.size(); }
      std::span<const Vertex> clique() const { return run->at(run->starts[taken - 1]); }
    };
    parallel_tasks(runs.size(), [&](std::size_t i) { sort(*runs[i]); });
    std::vector<InMemory> sources;
    sources.reserve(runs.size());
    for (const Run* run : runs) sources.push_back({run});
    return merge(sources, next_, stop_);
  }

  parallel_tasks(runs.size(), [&](std::size_t i) {
    spill(*runs[i]);
    runs[i]->records = Buffer<Vertex>();
    runs[i]->starts = Buffer<std::uint32_t>();
  });
  std::size_t run_count = 0;
  for (const Run* run : runs) run_count += run->file ? run->file->run_bounds().size() - 1 : 0;
  constexpr std::size_t kLeastBuffer = 512;
  constexpr std::size_t kMostBuffer = 256 << 10;
  const std::size_t buffer = std::clamp(memory_bytes_ / run_count, kLeastBuffer, kMostBuffer);
  std::vector<RunReader> sources;
  for (const Run* run : runs) {
    for (std::size_t i = 0; run->file && i + 1 < run->file->run_bounds().size(); ++i) {
      sources.emplace_back(*run->file, i, buffer);
    }
  }
  merge(sources, next_, stop_);
}

}  // namespace parmce
