// How much memory the process has, and how much the system lets a run have.
#pragma once

#include <cstddef>
#include <cstdint>

namespace sate {

// 0 where the system does not tell. It allocates nothing, so it works when memory has run out.
double resident_bytes();

// The default limit for each of this many processes: three quarters of its share of the machine's or the
// container's memory, or of `ulimit -v` if that is less.
std::uint64_t default_megabytes(std::size_t processes);

}  // namespace sate
