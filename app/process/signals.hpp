// What the process asks of the system before it starts work.
#pragma once

#include <atomic>

namespace sate {

// Ctrl-C and SIGTERM set interrupt_flag(). A closed pipe and a file size limit become failures of write().
void catch_signals();

// The program's one global: a signal handler can reach nothing else.
std::atomic<bool>& interrupt_flag();

// Makes the most of `ulimit`: a deep stack for deep terms, and no address space spent on thread heaps.
void prepare_memory();

}  // namespace sate
