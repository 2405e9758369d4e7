#include "sate/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "sate/format.hpp"

namespace sate {

// A line of /proc/self/cgroup is "ID:CONTROLLERS:PATH", and in version 2 it names no controllers. A container
// may see only the end of PATH, mounted at the top, which the walk upwards also reaches.
std::optional<std::uint64_t> cgroup_limit_bytes(const std::string& root) {
  std::optional<std::uint64_t> least;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string id, controllers, path; std::getline(groups, id, ':') &&
                                          std::getline(groups, controllers, ':') &&
                                          std::getline(groups, path);) {
    const bool unified = controllers.empty();
    if (!unified && formatted(",{},", controllers).find(",memory,") == std::string::npos) continue;
    if (!path.ends_with('/')) path += '/';
    for (std::size_t slash = path.find('/'); slash != std::string::npos; slash = path.find('/', slash + 1)) {
      std::ifstream file(formatted("{}/sys/fs/cgroup/{}{}/{}", root, controllers, path.substr(0, slash),
                                   unified ? "memory.max" : "memory.limit_in_bytes"));
      if (std::uint64_t bytes = 0; file >> bytes) least = std::min(least.value_or(bytes), bytes);
    }
  }
  return least;
}

std::uint64_t default_megabytes(std::size_t processes) {
  const std::uint64_t machine =
      static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
  std::uint64_t bytes = std::min(machine, cgroup_limit_bytes().value_or(machine)) / processes;
  if (rlimit space{}; getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY)
    bytes = std::min<std::uint64_t>(bytes, space.rlim_cur);
  return std::max<std::uint64_t>((bytes / 4 * 3) >> 20U, 1);
}

}  // namespace sate
