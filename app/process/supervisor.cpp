#include "app/process/supervisor.hpp"

#include <cstdlib>

#include "app/process/signals.hpp"
#include "sate/host.hpp"

namespace sate {

Supervisor::Supervisor(const Budget& budget, bool shows_progress, Answer answer)
    : budget_(budget),
      shows_progress_(shows_progress),
      answer_(std::move(answer)),
      thread_(budget.host().repeat(std::chrono::milliseconds(100), [this] { tick(); })) {}

void Supervisor::tick() {
  constexpr int ticks_of_grace = 10;
  try {
    if (shows_progress_) progress_.show(budget_.stage(), budget_.elapsed_seconds());
  } catch (const std::bad_alloc&) {
    shows_progress_ = false;
  }
  if (budget_.stop() == Stop::none || ++overdue_ticks_ <= ticks_of_grace) return;
  progress_.erase();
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
