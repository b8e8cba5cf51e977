#pragma once

#include "base/threads/per_thread.hpp"
#include "questions/count/tables/pair_table.hpp"
#include "questions/count/tables/table_counter.hpp"

namespace parmce {

// Fills a PairTable. Each thread sums up the rows that it has met lately, so it seldom has to look
// one up, and threads seldom touch the same one.
class PairCounter : public TableCounter {
 public:
  Counts sum() override;

 protected:
  class Credits {
   public:
    Credits(PairTable& table, std::size_t slots) : table_(table), recent_(slots) {}

    void add(Vertex vertex, Vertex other, Word cliques) { add_run(vertex, other, {&cliques, 1}); }
    // For the rows `other`, `other + 1` and so on, whose slots are neighbours too.
    [[gnu::always_inline]] void add_run(Vertex vertex, Vertex other, std::span<const Word> run) {
      const Vertex first_slot = vertex * Word{0x9e3779b97f4a7c15} >> 32;
      PairTable::Credit* const slots = recent_.data();
      const std::size_t mask = recent_.size() - 1;
      for (const Word cliques : run) {
        PairTable::Credit& slot = slots[(first_slot + other) & mask];
        if (slot.vertex != vertex || slot.other != other || slot.cliques > ~cliques) {
          pass_on(std::exchange(slot, {vertex, other, 0}));
        }
        slot.cliques += cliques;
        ++other;
      }
    }
    void add(Vertex vertex, Vertex other, const BigCount& cliques) {
      cliques.limbs().size() == 1 ? add(vertex, other, cliques.limbs()[0])
                                  : table_.add(vertex, other, cliques);
    }
    void flush();

    BigCount unvisited_total;  // The cliques that were counted in bulk, not taken in families.

   private:
    void pass_on(PairTable::Credit credit) {
      leaving_[leaving_count_] = credit;
      leaving_count_ += credit.cliques != 0;
      if (leaving_count_ == leaving_.size()) send();
    }
    void send() { table_.add(std::span(leaving_).first(std::exchange(leaving_count_, 0))); }

    PairTable& table_;
    std::vector<PairTable::Credit> recent_;
    std::array<PairTable::Credit, PairTable::kMostCredits> leaving_;
    std::size_t leaving_count_ = 0;
  };

  PairCounter(const Run& run, CountBy by, Selection selection);

  Credits& credits_of(std::size_t thread) { return credits_.of(thread, *table_, slots_); }

  const Selection selection_;
  const StopFlag& stop_;

 private:
  std::unique_ptr<PairTable> table_;
  std::size_t slots_;
  PerThread<Credits> credits_;
};

}  // namespace parmce
