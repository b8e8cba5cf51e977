#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace parmce {

// Watches the tasks of a search, for progress and for profiles. Threads call it at the same time.
class Observer {
 public:
  static constexpr std::size_t kNoParent = ~std::size_t{0};

  struct Item {
    std::size_t origin;  // The item of the outermost range that this came from.
    std::int64_t steps;
  };

  struct Record {
    std::size_t parent;
    double seconds;  // By `clock`.
    double cliques;
    std::int64_t steps;  // Without those that `worked` was told.
    std::span<const Item> items;
  };

  virtual ~Observer() = default;
  virtual bool wants_items() const { return false; }  // Otherwise a record has none.
  virtual double clock() const { return 0; }
  // Returns the number by which the task's children will name it as their parent.
  virtual std::size_t task_finished(const Record& record) = 0;
  // A task that cannot hand its work on tells of it as it goes.
  virtual void worked(std::int64_t /*steps*/) {}
};

}  // namespace parmce
