#include "stream/simulation.hpp"

#include "base/stopwatch.hpp"
#include "questions/profile/task_tree.hpp"

namespace parmce {
namespace {

// Records a tree of tasks for each pass of a batch, and replays the trees on the simulated threads.
class BatchRecorder final : public BatchSink, Observer {
 public:
  BatchRecorder(std::size_t threads, const StopFlag& stop) : threads_(threads), stop_(stop) {}

  std::size_t threads() const override { return threads_; }
  bool takes_cliques() const override { return false; }
  Observer* observer() override { return this; }
  void begin_batch(std::uint64_t /*number*/, double /*time*/,
                   std::span<const Edit> /*edits*/) override {
    passes_.clear();
  }
  void begin(Side /*side*/) override {}
  void take(const CliqueFamily& /*family*/) override {}

  bool end_batch(const BatchReport& report) override {
    SimulatedBatch& batch = batches.emplace_back();
    for (const TaskTree& pass : passes_) batch.work += pass.work();
    batch.serial = report.seconds - batch.work;
    batch.seconds = batch.serial;
    for (const TaskTree& pass : passes_) {
      batch.seconds += pass.simulate(threads_, stop_) + pass.barrier_seconds(threads_);
    }
    return true;
  }

  std::vector<SimulatedBatch> batches;

 private:
  double clock() const override { return stopwatch_.seconds(); }

  // A task is charged all the time since the previous one ended, which includes scheduling it.
  std::size_t task_finished(const Record& record) override {
    const double now = clock();
    const double since_last = now - std::exchange(last_finish_, now);
    const bool is_root = record.parent == kNoParent;
    TaskTree& pass = is_root ? passes_.emplace_back() : passes_.back();
    pass.parent.push_back(is_root ? 0 : record.parent);
    pass.seconds.push_back(is_root ? record.seconds : since_last);
    return pass.seconds.size() - 1;
  }

  std::size_t threads_;
  const StopFlag& stop_;
  Stopwatch stopwatch_;
  double last_finish_ = 0;
  std::vector<TaskTree> passes_;
};

}  // namespace

std::vector<SimulatedBatch> simulate_batches(Stream& stream, std::size_t threads,
                                             const StopFlag& stop) {
  BatchRecorder recorder(threads, stop);
  while (stream.has_batch()) stream.run(recorder, stop);
  stream.keep(stream.batches());
  return std::move(recorder.batches);
}

}  // namespace parmce
