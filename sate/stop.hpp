// What may end a run early, and which of these did.
#pragma once

#include <atomic>
#include <cstdint>

namespace sate {

// With none of these set, a call of the library opens no file, so it cannot learn of a container's memory.
struct Limits {
  double seconds = 0;           // 0: no limit
  std::uint64_t megabytes = 0;  // of the whole process; 0: what the machine or the container has
  const std::atomic<bool>* interrupt = nullptr;  // set by the caller to end the run
};

// `solver` means that an outside solver gave up.
enum class Stop : std::uint8_t { none, time, memory, interrupt, cancelled, solver };

}  // namespace sate
