// Which horizon gets the solver next, and for how long (Rintanen, Planning and SAT, 19.5).
//
//   S   the shortest open horizon, until it is decided
//   A   the n shortest in turn
//   B   each horizon gets gamma times the effort of the one before
//
// The last unsatisfiable horizons are the hardest by far, and A and B find a plan beyond them without
// finishing them. Effort is counted in conflicts and not in seconds, so a run can be repeated.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>

#include "sate/options.hpp"

namespace sate::steps {

struct ScheduleParameters {
  Schedule schedule = Schedule::sequential;
  unsigned stride = 1;
  unsigned width = 1;  // how many horizons a solver has open at most
  double gamma = 1;
  unsigned solvers = 1;
  std::int64_t slice = 0;  // conflicts in a horizon's first turn
  bool alone = true;       // no other solver waits for the processor or might finish first
};

// Fills in the defaults. Throws InputError for a value out of range.
ScheduleParameters schedule_parameters(const Options& options);
// The same for the goal-directed solver, which does best on long horizons, in short turns.
ScheduleParameters guided_schedule_parameters(const Options& options);

// One solver's horizons: of first, first + stride, ..., last, each `solvers`-th.
class HorizonSchedule {
 public:
  struct Turn {
    unsigned horizon = 0;
    std::int64_t conflicts = 0;
    bool shortest = false;  // of this solver's open horizons
  };

  HorizonSchedule(const ScheduleParameters& parameters, unsigned solver, unsigned first, unsigned last);

  // Horizons below `open_from` are refuted. Empty when none is left.
  std::optional<Turn> next(std::uint64_t open_from);
  // From now on a horizon beyond this one waits until it is the shortest.
  void look_ahead_to(unsigned horizon) { farthest_ = std::min(farthest_, horizon); }

 private:
  struct Entry {
    unsigned horizon = 0;
    std::int64_t spent = 0;
    std::uint64_t last_turn = 0;
  };

  std::int64_t slice_for(const Entry& entry) const;
  double turn_key(std::size_t place) const;

  ScheduleParameters parameters_;
  unsigned first_;
  unsigned last_;
  unsigned farthest_;
  std::uint64_t next_number_;
  std::uint64_t turns_ = 0;
  std::deque<Entry> open_;
};

}  // namespace sate::steps
