#include "engine/steps/schedule.hpp"

#include <algorithm>
#include <cmath>

#include "engine/solver/solver.hpp"
#include "sate/diagnostic.hpp"

namespace sate::steps {

ScheduleParameters schedule_parameters(const Options& options) {
  if (options.stride == 0U) throw InputError({}, "the stride must be at least 1");
  if (options.horizons == 0U) throw InputError({}, "schedule A needs at least one horizon");
  if (options.gamma && !(*options.gamma > 0 && *options.gamma < 1))
    throw InputError({}, "gamma must lie between 0 and 1");
  Schedule schedule = options.schedule;
  if (schedule == Schedule::automatic) schedule = options.horizons ? Schedule::fixed : Schedule::geometric;
  constexpr std::int64_t slice = 500;
  if (schedule == Schedule::sequential) return {.stride = options.stride.value_or(1), .slice = slice};

  constexpr unsigned widest = 1000;
  const unsigned open = schedule == Schedule::fixed ? std::min(options.horizons.value_or(4), widest) : 20;
  const unsigned solvers = std::clamp(options.jobs, 1U, open);
  return {.schedule = schedule,
          .stride = options.stride.value_or(5),
          .width = (open + solvers - 1) / solvers,
          .gamma = std::pow(options.gamma.value_or(0.8), solvers),
          .solvers = solvers,
          .slice = slice,
          .alone = solvers == 1};
}

ScheduleParameters guided_schedule_parameters(const Options& options) {
  Options single = options;
  single.jobs = 1;
  single.gamma = options.gamma.value_or(0.9);
  ScheduleParameters parameters = schedule_parameters(single);
  parameters.slice = 60;
  parameters.alone = false;
  return parameters;
}

HorizonSchedule::HorizonSchedule(const ScheduleParameters& parameters, unsigned solver, unsigned first,
                                 unsigned last)
    : parameters_(parameters), first_(first), last_(last), farthest_(last), next_number_(solver) {}

// Turns grow with the effort so far, since each switch costs the solver its focus. A turn that ends early is
// charged in full, so without a cap the count would overflow after some hundred turns.
std::int64_t HorizonSchedule::slice_for(const Entry& entry) const {
  constexpr std::int64_t longest = 1'000'000'000;
  return std::min(parameters_.slice + entry.spent / 4, longest);
}

// The open horizon with the least key is next. The time of a conflict grows with the horizon.
double HorizonSchedule::turn_key(std::size_t place) const {
  const Entry& entry = open_[place];
  if (parameters_.schedule != Schedule::geometric) return static_cast<double>(entry.last_turn);
  return static_cast<double>(entry.spent + slice_for(entry)) * (entry.horizon + 1.0) /
         std::pow(parameters_.gamma, static_cast<double>(place));
}

std::optional<HorizonSchedule::Turn> HorizonSchedule::next(std::uint64_t open_from) {
  while (!open_.empty() && open_.front().horizon < open_from) open_.pop_front();
  for (; open_.size() < parameters_.width; next_number_ += parameters_.solvers) {
    const std::uint64_t uncapped = first_ + next_number_ * parameters_.stride;
    if (uncapped >= std::uint64_t{last_} + parameters_.stride) break;
    const auto horizon = static_cast<unsigned>(std::min<std::uint64_t>(uncapped, last_));
    if (horizon >= open_from) open_.push_back({horizon, 0, turns_});
  }
  if (open_.empty()) return std::nullopt;

  std::size_t chosen = 0;
  for (std::size_t place = 1; place < open_.size() && open_[place].horizon <= farthest_; ++place)
    if (turn_key(place) < turn_key(chosen)) chosen = place;
  Entry& entry = open_[chosen];
  const std::int64_t slice = slice_for(entry);
  entry.spent += slice;
  entry.last_turn = ++turns_;
  const bool alone = open_.size() == 1 && parameters_.alone;
  return Turn{entry.horizon, alone ? Solver::no_limit : slice, chosen == 0};
}

}  // namespace sate::steps
