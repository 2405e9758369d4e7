#include "sate/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>

#include "sate/cgroup.hpp"

namespace sate {

std::uint64_t default_megabytes(std::size_t processes) {
  const std::uint64_t machine =
      static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
  std::uint64_t bytes = std::min(machine, cgroup_limit_bytes().value_or(machine)) / processes;
  if (rlimit space{}; getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY)
    bytes = std::min<std::uint64_t>(bytes, space.rlim_cur);
  return std::max<std::uint64_t>((bytes / 4 * 3) >> 20U, 1);
}

}  // namespace sate
