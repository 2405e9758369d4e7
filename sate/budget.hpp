// What a run may use: time, memory, and the services of a host (host.hpp). Every loop that can run for long
// calls poll(), which as a rule only reads two flags: a thread of the host reads the clock and the memory. If
// the host has no threads, one poll in some hundreds does that itself.
//
// A budget can count its polls instead of reading the clock. A run in one thread then ends at the same point
// on every machine and under any load, which is what tests need.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

#include "sate/stop.hpp"

namespace sate {

// Thrown by Budget. An engine catches it and answers `inconclusive` with what it has established.
class LimitReached : public std::runtime_error {
 public:
  LimitReached(Stop why, const std::string& message) : std::runtime_error(message), why_(why) {}
  Stop why() const { return why_; }
  LimitReached followed_by(const std::string& words) const { return {why_, what() + words}; }

 private:
  Stop why_;
};

// Time that is counted: in calls of Budget::poll(), and in the steps that a solver reports with spend().
enum class Polls : std::uint64_t { unlimited = UINT64_MAX };

class Host;
const Host& bare_host();

class Budget {
 public:
  explicit Budget(const Limits& limits, const Host& host = bare_host());
  // Stops with Stop::time at the first poll beyond `limit`. Nothing watches the clock or the memory.
  explicit Budget(Polls limit, const Host& host = bare_host()) : host_(host), most_polls_(limit) {}
  // These two have no limits.
  Budget() : host_(bare_host()) {}
  explicit Budget(const Host& host) : host_(host) {}
  // A share of `parent` that can be cancelled alone, and that ends after `seconds` unless that is 0.
  Budget(Budget& parent, double seconds);
  // A share of `parent` that ends after `limit` polls. They count for the parent too.
  Budget(Budget& parent, Polls limit);
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;

  const Host& host() const { return host_; }
  Stop stop() const {
    const Stop own = stop_.load(std::memory_order_relaxed);
    return own == Stop::none && parent_ != nullptr ? parent_->stop() : own;
  }
  void poll() const {
    spend(1);
    if (stop() != Stop::none) give_up();
  }
  // Counts work at a place that must not throw, such as a solver's callback. The caller then asks stop().
  void spend(std::uint64_t polls) const {
    if (is_counted_ || measures_at_polls_) [[unlikely]]
      count(polls);
  }
  // How many polls may follow before this budget or one above it ends; nothing if none of them counts.
  std::optional<std::uint64_t> polls_left() const;
  // 0 unless this budget or one above it counts or measures at its polls.
  std::uint64_t polls_spent() const { return polls_; }
  void cancel() { stop_ = Stop::cancelled; }
  // Refuses, with its size, a structure that would not fit: `what` is "a formula of 3e9 clauses".
  void reserve(double bytes, const std::string& what) const;

  // Names the current stage for a progress line. `name` must be a literal.
  void enter(const char* name) const { root().stage_ = name; }
  const char* stage() const { return stage_; }
  double elapsed_seconds() const;

 private:
  [[noreturn]] void give_up() const;
  void count(std::uint64_t polls) const;
  const Budget& root() const { return parent_ == nullptr ? *this : parent_->root(); }
  double allowed_bytes() const;
  void watch();
  void measure() const;
  void end(Stop why) const;

  const Host& host_;
  Limits limits_;
  Budget* parent_ = nullptr;
  Polls most_polls_ = Polls::unlimited;
  bool is_counted_ = most_polls_ != Polls::unlimited || (parent_ != nullptr && parent_->is_counted_);
  bool measures_at_polls_ = parent_ != nullptr && parent_->measures_at_polls_;  // this budget or one above it
  mutable std::atomic<std::uint64_t> polls_ = 0;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  mutable std::atomic<Stop> stop_ = Stop::none;
  mutable std::atomic<const char*> stage_ = "reading";
  std::shared_ptr<void> watchdog_;
};

}  // namespace sate
