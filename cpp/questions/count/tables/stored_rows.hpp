// The table of one part of a job, as it travels from a worker and rests in a resume folder. This is
// a stored format.
//
// It has only the rows with cliques, in order. Each is a run of numbers in LEB128: the vertex less
// the last row's; the size or the other end, less the last row's if the vertex is the same; how
// many limbs of 64 bits the count has; and those, the least significant first.
#pragma once

#include <string>
#include <string_view>

#include "questions/count/tables/pair_table.hpp"

namespace parmce {

std::string encode_rows(const PairRows& rows, const StopFlag& stop);

// Throws Error if these are not rows of that table.
void add_encoded_rows(std::string_view bytes, PairTable& table, const StopFlag& stop);

}  // namespace parmce
