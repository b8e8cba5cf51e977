#pragma once

#include <array>
#include <functional>

#include "dynamic/cliques/clique_list.hpp"
#include "stream/stream.hpp"

namespace parmce {

struct CliqueChange {
  std::vector<std::span<Vertex>> new_cliques;
  std::vector<std::span<Vertex>> gone_cliques;
  std::array<std::unique_ptr<CliqueList>, 2> storage;
};

// A stream's changes in memory, a batch a call. A short batch counts as whole.
class ChangeLists {
 public:
  explicit ChangeLists(Stream& stream) : stream_(stream) {}

  Stream& stream() const { return stream_; }

  // Runs the next batch, if any rows are waiting. Call it inside an arena.
  void run(const StopFlag& stop);

  // The vertices of the cliques that changed, ascending.
  const std::vector<Vertex>& members() const { return members_; }
  // `order` lists those vertices. Each member becomes its place there, and they ascend.
  CliqueChange take_change(const std::vector<Vertex>& order, const std::function<void()>& tick);
  void drop_change() { change_ = {}; }

 private:
  Stream& stream_;
  CliqueChange change_;
  std::vector<Vertex> members_;
  std::vector<Vertex> place_;  // Of a vertex in `members_`; anything for the others.
};

}  // namespace parmce
