#include "sate/budget.hpp"

#include <algorithm>

#include "sate/format.hpp"
#include "sate/host.hpp"

namespace sate {
namespace {

constexpr double megabyte = 1024.0 * 1024.0;

}  // namespace

const Host& bare_host() {
  static const Host host;
  return host;
}

Budget::Budget(const Limits& limits, const Host& host) : host_(host), limits_(limits) { watch(); }

Budget::Budget(Budget& parent, double seconds)
    : host_(parent.host_),
      limits_{.seconds = seconds, .megabytes = parent.limits_.megabytes},
      parent_(&parent) {
  if (seconds > 0) watch();
}

Budget::Budget(Budget& parent, Polls limit)
    : host_(parent.host_),
      limits_{.megabytes = parent.limits_.megabytes},
      parent_(&parent),
      most_polls_(limit) {}

// The default limit is asked for once, before the watchdog starts, which must not allocate.
void Budget::watch() {
  if (limits_.megabytes == 0) limits_.megabytes = host_.default_megabytes();
  watchdog_ = host_.repeat(std::chrono::milliseconds(10), [this] { measure(); });
  if (!watchdog_) measures_at_polls_ = true;
}

void Budget::measure() const {
  host_.note_stage(root().stage_);
  if (limits_.interrupt != nullptr && *limits_.interrupt) end(Stop::interrupt);
  if (limits_.seconds > 0 && elapsed_seconds() >= limits_.seconds) end(Stop::time);
  if (host_.used_bytes() > allowed_bytes()) end(Stop::memory);
}

// An earlier reason stays.
void Budget::end(Stop why) const {
  Stop running = Stop::none;
  stop_.compare_exchange_strong(running, why);
}

void Budget::count(std::uint64_t polls) const {
  constexpr std::uint64_t polls_per_measure = 512;
  const std::uint64_t before = polls_.fetch_add(polls, std::memory_order_relaxed);
  if (before + polls > static_cast<std::uint64_t>(most_polls_)) end(Stop::time);
  if (measures_at_polls_ && before % polls_per_measure + polls >= polls_per_measure) measure();
  if (parent_ != nullptr) parent_->spend(polls);
}

double Budget::allowed_bytes() const {
  return static_cast<double>(limits_.megabytes != 0 ? limits_.megabytes : host_.default_megabytes()) *
         megabyte;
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

void Budget::give_up() const {
  switch (stop_.load()) {
    case Stop::none: parent_->give_up();
    case Stop::time:
      if (most_polls_ != Polls::unlimited)
        throw LimitReached(Stop::time, formatted("the limit of {} counted steps was reached",
                                                 static_cast<std::uint64_t>(most_polls_)));
      throw LimitReached(Stop::time, formatted("the time limit of {:g} s was reached", limits_.seconds));
    case Stop::memory:
      throw LimitReached(Stop::memory,
                         formatted("the memory limit of {:.0f} MB was reached", allowed_bytes() / megabyte));
    case Stop::interrupt: throw LimitReached(Stop::interrupt, "interrupted");
    case Stop::cancelled:
    case Stop::solver: break;
  }
  throw LimitReached(Stop::cancelled, "cancelled");
}

void Budget::reserve(double bytes, const std::string& what) const {
  if (bytes < megabyte) return;
  const double allowed = allowed_bytes();
  if (bytes + host_.used_bytes() > allowed)
    throw LimitReached(Stop::memory, formatted("{} needs about {:.0f} MB, and the memory limit is {:.0f} MB",
                                               what, bytes / megabyte, allowed / megabyte));
}

}  // namespace sate
