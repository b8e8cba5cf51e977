// How large a graph may be. docs/input-formats.md states these to users.
#pragma once

#include <cstddef>
#include <cstdint>

namespace parmce {

// Leaves room in 32 bits for the provisional numbers that labels have while a file is read.
inline constexpr std::uint64_t kMaxVertices = 2'000'000'000;
inline constexpr const char* kManyVertices = "the graph passes the limit of 2000000000 vertices";

// Far above any name, URL or sequence; a longer field means that the file is something else.
inline constexpr std::size_t kMaxLabelBytes = 1 << 20;
inline constexpr const char* kLongLabel = "a label is longer than the limit of 1 MiB";

// A complement that must be built: that of about 10,000 vertices, in 600 MB with its ranking.
inline constexpr std::uint64_t kMaxComplementEdges = 50'000'000;
inline constexpr const char* kComplementAdvice =
    "a sparse graph fits if its connected components are small, and the job is not split";

// Of GML lists and XML elements. Real files stay under ten, or a few more for each nested graph.
inline constexpr int kMaxNesting = 1000;

}  // namespace parmce
