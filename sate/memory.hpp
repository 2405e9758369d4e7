// How much memory the system lets a run have.
#pragma once

#include <cstddef>
#include <cstdint>

namespace sate {

// The default limit for each of this many processes: three quarters of its share of the machine's or the
// container's memory, or of `ulimit -v` if that is less.
std::uint64_t default_megabytes(std::size_t processes);

}  // namespace sate
