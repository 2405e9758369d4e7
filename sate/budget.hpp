// The time and memory that a run may use. Every loop that can run for long calls poll(), which costs one
// load: a watchdog thread reads the clock and the memory.
#pragma once

#include <atomic>
#include <chrono>
#include <memory>
#include <stdexcept>
#include <string>

#include "sate/stop.hpp"

namespace sate {

// Thrown by Budget. An engine catches it and answers `inconclusive` with what it has established.
class LimitReached : public std::runtime_error {
 public:
  LimitReached(Stop why, const std::string& message) : std::runtime_error(message), why_(why) {}
  Stop why() const { return why_; }

 private:
  Stop why_;
};

class Budget {
 public:
  Budget();  // without limits
  explicit Budget(const Limits& limits);
  // A share of `parent` that can be cancelled alone, and that ends after `seconds` unless that is 0.
  Budget(Budget& parent, double seconds);
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;
  ~Budget();

  Stop stop() const {
    const Stop own = stop_.load(std::memory_order_relaxed);
    return own == Stop::none && parent_ != nullptr ? parent_->stop() : own;
  }
  void poll() const {
    if (stop() != Stop::none) give_up();
  }
  void cancel() { stop_ = Stop::cancelled; }
  // Refuses, with its size, a structure that would not fit: `what` is "a formula of 3e9 clauses".
  void reserve(double bytes, const std::string& what) const;

  // Names the current stage for a progress line. `name` must be a literal.
  void enter(const char* name) { root().stage_ = name; }
  const char* stage() const { return stage_; }
  double elapsed_seconds() const;

 private:
  struct Watchdog;

  [[noreturn]] void give_up() const;
  Budget& root() { return parent_ == nullptr ? *this : parent_->root(); }
  Stop measure() const;

  Limits limits_;
  Budget* parent_ = nullptr;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<Stop> stop_ = Stop::none;
  std::atomic<const char*> stage_ = "reading";
  std::unique_ptr<Watchdog> watchdog_;
};

}  // namespace sate
