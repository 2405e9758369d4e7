// Runs a shell command on a file, so that neither the command nor the file outlives the run.
#pragma once

#include <sys/types.h>

#include <string>

#include "host/descriptor.hpp"
#include "sate/budget.hpp"

namespace sate {

struct CommandOutput {
  std::string text;
  int status = 0;  // as the shell counts: 128 + n for signal n
};

// The command and all that it starts end with this object. A guard process sees to that, and also removes the
// file, even if our own process is killed. Throws InputError if no process can be started.
class GuardedCommand {
 public:
  explicit GuardedCommand(std::string file);
  GuardedCommand(const GuardedCommand&) = delete;
  GuardedCommand& operator=(const GuardedCommand&) = delete;
  ~GuardedCommand();

  // May be called once. The file is the command's $1. Throws LimitReached when the budget ends.
  CommandOutput run(const std::string& command, const Budget& budget);

 private:
  std::string file_;
  pid_t guard_ = 0;
  Descriptor lifeline_;  // the pipe that the guard reads, which closes when our process ends in any way
  pid_t shell_ = 0;
  Descriptor output_;
};

}  // namespace sate
