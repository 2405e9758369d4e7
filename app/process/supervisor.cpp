#include "app/process/supervisor.hpp"

#include <cstdlib>

#include "app/process/signals.hpp"
#include "app/process/terminal.hpp"

namespace sate {

Supervisor::Supervisor(const Budget& budget, bool shows_progress, Answer answer)
    : budget_(budget),
      shows_progress_(shows_progress),
      answer_(std::move(answer)),
      thread_([this] { watch(); }) {}

Supervisor::~Supervisor() {
  {
    const std::scoped_lock lock(mutex_);
    finished_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void Supervisor::watch() {
  constexpr std::chrono::milliseconds tick(100);
  constexpr int ticks_of_grace = 10;
  ProgressLine progress;
  std::unique_lock lock(mutex_);
  for (int overdue = 0; !wake_.wait_for(lock, tick, [this] { return finished_; });) {
    try {
      if (shows_progress_) progress.show(budget_.stage(), budget_.elapsed_seconds());
    } catch (const std::bad_alloc&) {
      shows_progress_ = false;
    }
    if (budget_.stop() != Stop::none && ++overdue > ticks_of_grace) {
      progress.erase();
      take_over();
    }
  }
}

void Supervisor::take_over() const {
  int code = static_cast<int>(Exit::inconclusive);
  try {
    try {
      budget_.poll();
    } catch (const LimitReached& limit) {
      code = answer_(limit);
    }
  } catch (const std::bad_alloc&) {
    print_errors("sate: inconclusive: out of memory\n");
  }
  die_of_caught_signal();
  std::_Exit(code);
}

}  // namespace sate
