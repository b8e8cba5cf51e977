#include "search/kernel/tables.hpp"

namespace parmce {

const std::array<SubsetTable, kTableCandidates> kSubsetsWith = make_tables<kTableCandidates>(
    [](unsigned member, unsigned subset) { return (subset >> member & 1) != 0; });

}  // namespace parmce
