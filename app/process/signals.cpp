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

bool is_ignored(int signal) {
  struct sigaction action {};
  return sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

// This and the flag are the program's only globals: a signal handler can reach nothing else.
constinit std::atomic<int> fatal_signal = 0;

void note_interrupt(int signal) {
  if (signal != SIGTERM) fatal_signal = signal;
  interrupt_flag() = true;
}

}  // namespace

std::atomic<bool>& interrupt_flag() {
  static constinit std::atomic<bool> flag = false;
  return flag;
}

void catch_signals() {
  for (const int signal : {SIGINT, SIGTERM}) handle(signal, note_interrupt);
  // Under nohup, a hangup must not end the run.
  for (const int signal : {SIGHUP, SIGQUIT})
    if (!is_ignored(signal)) handle(signal, note_interrupt);
  for (const int signal : {SIGPIPE, SIGXFSZ}) handle(signal, [](int) {});

  // The parent's settings are inherited. With SIGCHLD ignored the exit status of every child would be lost,
  // and with SIGINT or SIGTERM blocked no worker or solver could be told to end.
  handle(SIGCHLD, SIG_DFL);
  sigset_t endings;
  sigemptyset(&endings);
  for (const int signal : {SIGINT, SIGTERM}) sigaddset(&endings, signal);
  sigprocmask(SIG_UNBLOCK, &endings, nullptr);
}

void die_of_caught_signal() {
  const int signal = fatal_signal;
  if (signal == 0) return;
  handle(signal, SIG_DFL);
  raise(signal);
}

}  // namespace sate
