#include "app/process/supervisor.hpp"

#include <cstdlib>
#include <mutex>

#include "app/process/signals.hpp"
#include "app/process/terminal.hpp"

namespace sate {

Supervisor::Supervisor(const Budget& budget, bool shows_progress, Answer answer)
    : budget_(budget),
      shows_progress_(shows_progress),
      answer_(std::move(answer)),
      thread_([this](const std::stop_token& finished) { watch(finished); }) {}

void Supervisor::watch(const std::stop_token& finished) {
  constexpr std::chrono::milliseconds tick(100);
  constexpr int ticks_of_grace = 10;
  ProgressLine progress;
  std::mutex mutex;
  std::unique_lock lock(mutex);
  for (int overdue = 0; !wake_.wait_for(lock, finished, tick, [&] { return finished.stop_requested(); });) {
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
