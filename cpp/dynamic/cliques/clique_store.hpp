#pragma once

#include <oneapi/tbb/concurrent_hash_map.h>

#include <string_view>
#include <variant>
#include <vector>

#include "base/ids.hpp"

namespace parmce {

// A set of cliques, each with its members ascending. Any thread may insert and erase.
class CliqueStore {
 public:
  using Clique = std::vector<Vertex>;

  void insert(Clique clique) { cliques_.emplace(std::move(clique), std::monostate()); }
  // If several threads erase the same clique, exactly one of them gets true.
  bool erase(const Clique& clique) { return cliques_.erase(clique); }
  std::size_t size() const { return cliques_.size(); }
  void clear() { cliques_.clear(); }

 private:
  struct HashCompare {
    static std::size_t hash(const Clique& clique) {
      const auto* const bytes = reinterpret_cast<const char*>(clique.data());
      return std::hash<std::string_view>()({bytes, clique.size() * sizeof(Vertex)});
    }
    static bool equal(const Clique& a, const Clique& b) { return a == b; }
  };
  tbb::concurrent_hash_map<Clique, std::monostate, HashCompare> cliques_;
};

}  // namespace parmce
