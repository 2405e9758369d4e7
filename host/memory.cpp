#include "host/memory.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef __APPLE__
#include <libproc.h>
#endif

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>

#include "host/descriptor.hpp"
#include "host/system.hpp"

namespace sate {

double peak_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return static_cast<double>(usage.ru_maxrss);
#else
  return static_cast<double>(usage.ru_maxrss) * 1024;
#endif
}

// POSIX tells only the peak, which would stay over a limit after the memory has been given back.
double SystemHost::used_bytes() const {
#ifdef __APPLE__
  proc_taskinfo task{};
  proc_pidinfo(getpid(), PROC_PIDTASKINFO, 0, &task, sizeof task);
  return static_cast<double>(task.pti_resident_size);
#else
  const Descriptor file(open("/proc/self/statm", O_RDONLY | O_CLOEXEC));
  std::array<char, 128> text{};
  if (!file.valid() || read(file.number(), text.data(), text.size() - 1) <= 0) return 0;
  const char* second_field = std::strchr(text.data(), ' ');
  if (second_field == nullptr) return 0;
  return std::strtod(second_field, nullptr) * static_cast<double>(sysconf(_SC_PAGESIZE));
#endif
}

std::uint64_t default_megabytes(std::size_t processes, std::optional<std::uint64_t> container) {
  const std::uint64_t machine =
      static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
  std::uint64_t bytes = std::min(machine, container.value_or(machine)) / processes;
  if (rlimit space{}; getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY)
    bytes = std::min<std::uint64_t>(bytes, space.rlim_cur);
  return std::max<std::uint64_t>((bytes / 4 * 3) >> 20U, 1);
}

std::uint64_t SystemHost::default_megabytes() const { return sate::default_megabytes(1); }

}  // namespace sate
