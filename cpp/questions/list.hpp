#pragma once

#include <optional>
#include <string>

#include "io/output/block_queue.hpp"
#include "io/output/scores.hpp"
#include "questions/communities/members.hpp"
#include "questions/strategy.hpp"
#include "questions/top/top.hpp"

namespace parmce {

// Cliques leave as lines if there are tokens, otherwise as vertex numbers, plain or packed.
struct ListQuestion {
  std::optional<std::uint64_t> limit;
  std::optional<std::string> sort_folder;  // Set if the cliques are to be sorted.
  std::shared_ptr<const Tokens> tokens;
  bool packed = false;
  bool tells_of_more = true;  // Whether anyone will ask if the limit kept cliques back.
  std::shared_ptr<const Communities> communities = {};  // To list in place of the cliques.
  std::shared_ptr<const Scores> scores = {};            // To write with the cliques.
  std::optional<TopQuestion> top = {};                  // By those scores, or else by size.
};

enum class Ending {
  kComplete,
  kLimit,   // More cliques exist.
  kEnough,  // The limit was reached, and the look for one more was cut short.
  kDeadline
};

struct Listed {
  std::uint64_t cliques = 0;
  Ending ending = Ending::kLimit;
};

// Fills `destination` with the run's cliques. Given `finished_parts`, it takes the cliques from
// those packed blocks, and does not search.
Listed list_cliques(const Run& run, const ListQuestion& question, BlockQueue* finished_parts,
                    BlockOutlet& destination);

}  // namespace parmce
