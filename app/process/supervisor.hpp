// A thread beside the run. It shows progress, and it is the backstop of the limits: if the run has not
// ended a second after its budget did, the supervisor answers in its place.
#pragma once

#include <functional>
#include <memory>

#include "app/process/terminal.hpp"
#include "sate/budget.hpp"

namespace sate {

class Supervisor {
 public:
  // `answer` reports the limit and gives the code with which the process then exits.
  using Answer = std::function<int(const LimitReached&)>;

  Supervisor(const Budget& budget, bool shows_progress, Answer answer);

 private:
  void tick();

  const Budget& budget_;
  bool shows_progress_;
  Answer answer_;
  ProgressLine progress_;
  int overdue_ticks_ = 0;
  // Joining does not return once the supervisor has begun to answer, so there is only ever one report.
  std::shared_ptr<void> thread_;
};

}  // namespace sate
