#pragma once

#include <bit>
#include <vector>

#include "io/sort/order.hpp"

namespace parmce {

// Merges sorted sources into one, by a tree of losers with offset-value codes (Conner, 1977). Each
// loser is known by where it first differs from the clique that beat it, and by its member there.
// So most matches compare two words, and read no clique.
template <class Source, class Order>
class Merge : public Cursor {
 public:
  // The sources stand before their first cliques, and must stay in place.
  Merge(std::span<Source> sources, Order order)
      : sources_(sources), order_(order), tree_(2 * std::bit_ceil(sources.size())) {
    const std::size_t leaves = tree_.size() / 2;  // All at one depth, so the way up is predictable.
    for (std::size_t i = 0; i < sources.size(); ++i) tree_[leaves + i] = {next_code(i), i};
    // Each node holds its winner until its parent has played, and then its loser.
    std::vector<Entry> losers(leaves);
    for (std::size_t node = leaves; node-- > 1;) {
      tree_[node] = tree_[2 * node];
      losers[node] = tree_[2 * node + 1];
      play(tree_[node].code, tree_[node].source, losers[node]);
    }
    winner_ = tree_[1];
    tree_ = std::move(losers);
  }

  bool advance() {
    if (members != nullptr) {
      const std::size_t leaf = winner_.source;
      auto [code, source] = Entry{next_code(leaf), leaf};
      Entry* const tree = tree_.data();
      for (std::size_t node = (tree_.size() + leaf) / 2; node != 0; node /= 2) {
        play(code, source, tree[node]);
      }
      winner_ = {code, source};
    }
    if (winner_.code == kEnded) return false;
    members = sources_[winner_.source].members;
    size = sources_[winner_.source].size;
    common = common_of(winner_.code);
    return true;
  }

  Source& source() const { return sources_[winner_.source]; }  // Of the current clique.

 private:
  static constexpr Word kEnded = ~Word{0};

  struct Entry {
    Word code = kEnded;
    std::size_t source = 0;
  };

  // The more members in common, the smaller.
  static Word code_of(const Vertex* clique, Vertex common) {
    return Word{~common} << 32 | place_of(clique[common]);
  }
  static Vertex member_of(Word code) { return static_cast<Vertex>(code) - 1; }
  static Vertex common_of(Word code) { return ~static_cast<Vertex>(code >> 32); }

  Word next_code(std::size_t i) {
    Source& source = sources_[i];
    return source.advance() ? code_of(source.members, source.common) : kEnded;
  }

  // Leaves the winner in `code` and `source`.
  [[gnu::always_inline]] void play(Word& code, std::size_t& source, Entry& other) const {
    bool other_wins = other.code < code;
    if (other.code == code) [[unlikely]] {
      if (code == kEnded) return;
      const Vertex* const own = sources_[source].members;
      const Vertex* const others = sources_[other.source].members;
      const Vertex same = common_members(own, others, common_of(code));
      other_wins = order_.less(others[same], own[same]);
      (other_wins ? code : other.code) = code_of(other_wins ? own : others, same);
    } else if (!Order::kIsNumeric && common_of(code) == common_of(other.code)) {
      other_wins = other.code != kEnded &&
                   (code == kEnded || order_.less(member_of(other.code), member_of(code)));
    }
    const Word exchange = -Word{other_wins};  // A branch would often be mispredicted.
    const Word codes = (code ^ other.code) & exchange;
    const std::size_t sources = (source ^ other.source) & exchange;
    code ^= codes, other.code ^= codes;
    source ^= sources, other.source ^= sources;
  }

  std::span<Source> sources_;
  Order order_;
  std::vector<Entry> tree_;
  Entry winner_;
};

}  // namespace parmce
