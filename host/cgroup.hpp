// The limits on this process's control group and those above it, which is how containers and systemd set
// them. Both versions of cgroups are read, and the tightest limit counts. `root` is put before every path.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace sate {

std::optional<std::uint64_t> cgroup_limit_bytes(const std::string& root = "");

// The CPU quota, rounded up to whole cores.
std::optional<std::uint64_t> cgroup_limit_cores(const std::string& root = "");

}  // namespace sate
