// How the process takes signals.
#pragma once

#include <atomic>

namespace sate {

// Ctrl-C and SIGTERM set interrupt_flag(). A closed pipe and a file size limit become failures of write().
void catch_signals();

// The program's one global: a signal handler can reach nothing else.
std::atomic<bool>& interrupt_flag();

}  // namespace sate
