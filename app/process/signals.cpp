#include "app/process/signals.hpp"

#include <csignal>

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

}  // namespace sate
