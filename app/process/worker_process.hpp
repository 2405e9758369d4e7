// A child process that gives one Outcome. A process of its own keeps a file's memory, limits and faults
// from the other files of the run.
#pragma once

#include <sys/types.h>

#include <functional>
#include <string>
#include <vector>

#include "command/report.hpp"
#include "command/request.hpp"
#include "host/descriptor.hpp"

namespace sate {

class WorkerProcess {
 public:
  using Work = std::function<void(const Listener&)>;

  // Runs `work` in a child, where it must deliver one Outcome. Throws std::system_error.
  explicit WorkerProcess(const Work& work);
  WorkerProcess(const WorkerProcess&) = delete;
  WorkerProcess& operator=(const WorkerProcess&) = delete;
  // Ends a child that is still at work.
  ~WorkerProcess();

  int descriptor() const { return pipe_.number(); }
  // Takes what has arrived; true when that was the last of it.
  bool receive();
  // The files that the child has announced since the last call, as far as they have been received.
  std::vector<IncludedFile> take_included();
  void interrupt() const;
  // Ends the child at once, for work that has nothing to report or to clean up.
  void abandon() const;
  // For a later child, which has inherited this worker's pipe and may need the descriptor for a file.
  void close_in_sibling() { pipe_.close(); }
  // After the last has arrived. If the child died without an answer, throws LimitReached when a limit of the
  // system killed it, and otherwise InternalError.
  Outcome finish();
  // The same, with the report of such a death in the place of the exception.
  Outcome finish(const Reporter& reporter);
  double seconds() const { return clock_.elapsed_seconds(); }

 private:
  int wait();

  Budget clock_;
  pid_t child_ = 0;
  Descriptor pipe_;
  std::string received_;
};

}  // namespace sate
