#include "sate/budget.hpp"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "host/memory.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

constexpr double megabyte = 1024.0 * 1024.0;

// The system is asked once, before the watchdog starts, which must not allocate.
Limits with_memory_limit(Limits limits) {
  if (limits.megabytes == 0) limits.megabytes = default_megabytes(1);
  return limits;
}

double allowed_bytes(const Limits& limits) {
  return static_cast<double>(with_memory_limit(limits).megabytes) * megabyte;
}

}  // namespace

// A thread that measures every 10 ms. Its destructor wakes it and waits for it to end.
struct Budget::Watchdog {
  explicit Watchdog(Budget& budget)
      : thread([this, &budget](const std::stop_token& done) { watch(budget, done); }) {}

  void watch(Budget& budget, const std::stop_token& done) {
    std::unique_lock lock(mutex);
    while (!wake.wait_for(lock, done, std::chrono::milliseconds(10), [&] { return done.stop_requested(); }))
      if (const Stop why = budget.measure(); why != Stop::none) {
        budget.stop_ = why;
        return;
      }
  }

  std::mutex mutex;
  std::condition_variable_any wake;
  std::jthread thread;
};

Budget::Budget() = default;

Budget::Budget(const Limits& limits)
    : limits_(with_memory_limit(limits)), watchdog_(std::make_unique<Watchdog>(*this)) {}

Budget::Budget(Polls limit) : most_polls_(limit) {}

Budget::Budget(Budget& parent, double seconds)
    : limits_(with_memory_limit({.seconds = seconds, .megabytes = parent.limits_.megabytes})),
      parent_(&parent),
      watchdog_(seconds > 0 ? std::make_unique<Watchdog>(*this) : nullptr) {}

Budget::Budget(Budget& parent, Polls limit)
    : limits_{.megabytes = parent.limits_.megabytes}, parent_(&parent), most_polls_(limit) {}

Budget::~Budget() = default;

void Budget::count(std::uint64_t polls) const {
  if (polls_.fetch_add(polls, std::memory_order_relaxed) + polls > static_cast<std::uint64_t>(most_polls_)) {
    Stop running = Stop::none;  // an earlier reason stays
    stop_.compare_exchange_strong(running, Stop::time);
  }
  if (parent_ != nullptr) parent_->spend(polls);
}

std::optional<std::uint64_t> Budget::polls_left() const {
  if (!is_counted_) return std::nullopt;
  const auto most = static_cast<std::uint64_t>(most_polls_);
  const std::uint64_t own = most - std::min(most, polls_spent());
  return parent_ == nullptr ? own : std::min(own, parent_->polls_left().value_or(own));
}

double Budget::elapsed_seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

Stop Budget::measure() const {
  if (limits_.interrupt != nullptr && *limits_.interrupt) return Stop::interrupt;
  if (limits_.seconds > 0 && elapsed_seconds() >= limits_.seconds) return Stop::time;
  return resident_bytes() > allowed_bytes(limits_) ? Stop::memory : Stop::none;
}

void Budget::give_up() const {
  switch (stop_.load()) {
    case Stop::none: parent_->give_up();
    case Stop::time:
      if (most_polls_ != Polls::unlimited)
        throw LimitReached(Stop::time, formatted("the limit of {} counted steps was reached",
                                                 static_cast<std::uint64_t>(most_polls_)));
      throw LimitReached(Stop::time, formatted("the time limit of {:g} s was reached", limits_.seconds));
    case Stop::memory:
      throw LimitReached(Stop::memory, formatted("the memory limit of {:.0f} MB was reached",
                                                 allowed_bytes(limits_) / megabyte));
    case Stop::interrupt: throw LimitReached(Stop::interrupt, "interrupted");
    case Stop::cancelled:
    case Stop::solver: break;
  }
  throw LimitReached(Stop::cancelled, "cancelled");
}

void Budget::reserve(double bytes, const std::string& what) const {
  if (bytes < megabyte) return;
  const double allowed = allowed_bytes(limits_);
  if (bytes + resident_bytes() > allowed)
    throw LimitReached(Stop::memory, formatted("{} needs about {:.0f} MB, and the memory limit is {:.0f} MB",
                                               what, bytes / megabyte, allowed / megabyte));
}

}  // namespace sate
