// How much memory the system lets a run have.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

namespace sate {

// The tightest memory limit on this process's control group and those above it, which is how containers and
// systemd set one. Both versions of cgroups are read. `root` is put before every path.
std::optional<std::uint64_t> cgroup_limit_bytes(const std::string& root = "");

// The default limit for each of this many processes: three quarters of its share of the machine's or the
// container's memory, or of `ulimit -v` if that is less.
std::uint64_t default_megabytes(std::size_t processes);

}  // namespace sate
