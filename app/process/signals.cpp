#include "app/process/signals.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <csignal>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace sate {
namespace {

// Without SA_RESTART, so that a blocked call returns. Unlike SIG_IGN, a handler does not pass to an outside
// solver.
void handle(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  sigaction(signal, &action, nullptr);
}

}  // namespace

std::atomic<bool>& interrupt_flag() {
  static constinit std::atomic<bool> flag = false;
  return flag;
}

void catch_signals() {
  for (const int signal : {SIGINT, SIGTERM}) handle(signal, [](int) { interrupt_flag() = true; });
  for (const int signal : {SIGPIPE, SIGXFSZ}) handle(signal, [](int) {});
}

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
