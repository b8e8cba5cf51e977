// Numbers as files spell them.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "base/ids.hpp"
#include "graph/decimal.hpp"

namespace parmce {

// Takes a decimal point or comma, an exponent, and grouped thousands. `decimal_mark` settles 1,234
// and 1.234: with the other mark they are not numbers. Nor is NaN.
std::optional<double> parse_number(std::string_view text, char decimal_mark = '.');

// The same, but throws InputError, in which `what` names the field.
double read_number(std::string_view text, char decimal_mark, const char* what);

// The magnitude of what `parse_number` takes, without rounding. Nothing unless it is in decimal
// digits. Throws InputError if it has too many.
std::optional<Decimal> parse_decimal(std::string_view text, char decimal_mark = '.');

// Digits only.
std::optional<std::uint64_t> parse_count(std::string_view text);

// A number from 1 to `vertex_count`, returned counting from 0. Throws InputError otherwise.
Vertex read_vertex_number(std::string_view text, Vertex vertex_count);

// A count of vertices that a file declares. Throws InputError if memory could never hold them.
Vertex checked_vertex_count(std::string_view text);

}  // namespace parmce
