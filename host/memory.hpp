// How much memory the system lets a run have.
#pragma once

#include <cstddef>
#include <cstdint>

#include "host/cgroup.hpp"
#include "sate/host.hpp"

namespace sate {

// The default limit for each of this many processes: three quarters of its share of the machine's or the
// container's memory, or of `ulimit -v` if that is less.
std::uint64_t default_megabytes(std::size_t processes,
                                std::optional<std::uint64_t> container = cgroup_limit_bytes());

// The most that the process has had at any time.
double peak_bytes();

// A bare host that keeps a run within the machine's memory all the same. It opens no file, so it knows of no
// container, and of the process's memory it knows only the peak. That is the present size whenever it has
// just risen; a peak from before this host was made says nothing about the run.
class QuietHost final : public Host {
 public:
  double used_bytes() const override { return peak_bytes() > earlier_peak_ ? peak_bytes() : 0; }
  std::uint64_t default_megabytes() const override { return sate::default_megabytes(1, std::nullopt); }

 private:
  double earlier_peak_ = peak_bytes();
};

}  // namespace sate
