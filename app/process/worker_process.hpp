// A child process that gives one Outcome. A process of its own keeps a file's memory, limits and faults
// from the other files of the run.
#pragma once

#include <sys/types.h>

#include <functional>
#include <string>

#include "app/request.hpp"
#include "engine/solver/descriptor.hpp"

namespace sate {

class WorkerProcess {
 public:
  using Send = std::function<Exit(const Outcome&)>;

  // Runs `work` in a child, where it must call its argument once. Throws std::system_error.
  explicit WorkerProcess(const std::function<void(const Send&)>& work);
  WorkerProcess(const WorkerProcess&) = delete;
  WorkerProcess& operator=(const WorkerProcess&) = delete;
  // Ends a child that is still at work.
  ~WorkerProcess();

  int descriptor() const { return pipe_.number(); }
  // Takes what has arrived; true when that was the last of it.
  bool receive();
  void interrupt() const;
  // After the last has arrived. If the child died without an answer, throws LimitReached when a limit of the
  // system killed it, and otherwise InternalError.
  Outcome finish();

 private:
  int wait();

  pid_t child_ = 0;
  Descriptor pipe_;
  std::string received_;
};

}  // namespace sate
