#include "app/process/memory.hpp"

#include <sys/resource.h>

#include <algorithm>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace sate {

void prepare_memory() {
  constexpr rlim_t deep_stack = rlim_t{64} << 20U;
  if (rlimit stack{}; getrlimit(RLIMIT_STACK, &stack) == 0 && stack.rlim_cur < deep_stack) {
    stack.rlim_cur = std::min(deep_stack, stack.rlim_max);
    setrlimit(RLIMIT_STACK, &stack);
  }
#ifdef __GLIBC__
  if (rlimit space{}; getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY)
    mallopt(M_ARENA_MAX, 1);
#endif
}

}  // namespace sate
