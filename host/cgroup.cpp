#include "host/cgroup.hpp"

#include <algorithm>
#include <fstream>

#include "sate/format.hpp"

namespace sate {
namespace {

using GroupLimit = std::optional<std::uint64_t>;

// The least that `read(folder, unified)` gives for a group of this controller; `unified` means version 2.
//
// A line of /proc/self/cgroup is "ID:CONTROLLERS:PATH", and in version 2 it names no controllers. A container
// may see only the end of PATH, mounted at the top, which the walk along the path also reaches.
GroupLimit tightest_limit(const std::string& root, std::string_view controller,
                          GroupLimit (*read)(const std::string& folder, bool unified)) {
  GroupLimit least;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string id, controllers, path; std::getline(groups, id, ':') &&
                                          std::getline(groups, controllers, ':') &&
                                          std::getline(groups, path);) {
    const bool unified = controllers.empty();
    if (!unified && formatted(",{},", controllers).find(formatted(",{},", controller)) == std::string::npos)
      continue;
    if (!path.ends_with('/')) path += '/';
    for (std::size_t slash = path.find('/'); slash != std::string::npos; slash = path.find('/', slash + 1)) {
      const std::string folder = formatted("{}/sys/fs/cgroup/{}{}", root, controllers, path.substr(0, slash));
      if (const GroupLimit limit = read(folder, unified)) least = std::min(least.value_or(*limit), *limit);
    }
  }
  return least;
}

GroupLimit bytes_of_group(const std::string& folder, bool unified) {
  std::ifstream file(folder + (unified ? "/memory.max" : "/memory.limit_in_bytes"));
  std::uint64_t bytes = 0;
  return file >> bytes ? GroupLimit(bytes) : std::nullopt;
}

// The group may run for `quota` microseconds in each `period`. Without a limit, the quota is "max" or -1.
GroupLimit cores_of_group(const std::string& folder, bool unified) {
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (unified) {
    std::ifstream(folder + "/cpu.max") >> quota >> period;
  } else {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return (quota - 1) / period + 1;
}

}  // namespace

GroupLimit cgroup_limit_bytes(const std::string& root) {
  return tightest_limit(root, "memory", bytes_of_group);
}

GroupLimit cgroup_limit_cores(const std::string& root) { return tightest_limit(root, "cpu", cores_of_group); }

}  // namespace sate
