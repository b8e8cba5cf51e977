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

    void add(Vertex vertex, Vertex other, Word cliques) {
      // The rows of a vertex keep their distances, so that its sizes share cache lines.
      const std::size_t place = (vertex * Word{0x9e3779b97f4a7c15} >> 32) + other;
      PairTable::Credit& slot = recent_[place & (recent_.size() - 1)];
      if (slot.vertex != vertex || slot.other != other || slot.cliques > ~cliques) {
        pass_on(std::exchange(slot, {vertex, other, 0}));
      }
      slot.cliques += cliques;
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
