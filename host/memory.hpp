// How much memory the system lets a run have.
#pragma once

#include <cstddef>
#include <cstdint>

#include "sate/host.hpp"

namespace sate {

// The default limit for each of this many processes: three quarters of its share of the machine's or the
// container's memory, or of `ulimit -v` if that is less.
std::uint64_t default_megabytes(std::size_t processes);

// A bare host that keeps a run within the machine's memory all the same. It opens no file, so it knows of no
// container, and of the process's memory it knows only the peak. That is the present size whenever it has
// just risen; a peak from before this host was made says nothing about the run.
class QuietHost final : public Host {
 public:
  QuietHost();
  double used_bytes() const override;
  std::uint64_t default_megabytes() const override;

 private:
  double earlier_peak_;
};

}  // namespace sate
