// How the process takes signals.
#pragma once

#include <atomic>

namespace sate {

// SIGINT (Ctrl-C), SIGTERM, SIGHUP and SIGQUIT set interrupt_flag(), so that the run can report and clean up.
// A closed pipe and a file size limit become failures of write().
void catch_signals();

std::atomic<bool>& interrupt_flag();

// If SIGINT, SIGHUP or SIGQUIT has come, ends the process by that signal, since a shell leaves a loop only
// when its child has died of Ctrl-C. SIGTERM is how a time limit is set from outside, and gives exit code 3.
void die_of_caught_signal();

}  // namespace sate
