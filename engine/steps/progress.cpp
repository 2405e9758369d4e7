#include "engine/steps/progress.hpp"

namespace sate::steps {

SearchProgress::SearchProgress(const StepFormula& formula, const HorizonRequest& request, Budget& budget)
    : budget_(budget),
      any_goal_(request.any_goal),
      complete_(formula.complete.value_or(never)),
      last_(std::min({request.bound.value_or(never), complete_, never - 1})),
      open_{request.goals, never} {
  search_.goals.resize(formula.goals.size());
  if (open_.goals.empty())
    for (std::size_t goal = 0; goal < formula.goals.size(); ++goal) open_.goals.push_back(goal);
  for (const std::size_t goal : std::vector(open_.goals)) {
    const unsigned earliest = std::max(request.first, formula.goals[goal].earliest);
    open_.from = std::min(open_.from, earliest);
    if (earliest == never) {
      close(goal, Reach::impossible);
    } else if (earliest > 0) {
      raise_refuted(goal, std::min(earliest - 1, last_));
    }
  }
}

SearchProgress::Open SearchProgress::open() const {
  const std::scoped_lock lock(mutex_);
  return open_;
}

void SearchProgress::refute(unsigned horizon) {
  const std::scoped_lock lock(mutex_);
  open_.from = std::max(open_.from, horizon + 1);
  for (const std::size_t goal : std::vector(open_.goals)) raise_refuted(goal, horizon);
}

void SearchProgress::refute_every_horizon() {
  const std::scoped_lock lock(mutex_);
  for (const std::size_t goal : std::vector(open_.goals)) close(goal, Reach::impossible);
}

void SearchProgress::reach(std::size_t goal, Run run) {
  const std::scoped_lock lock(mutex_);
  if (search_.goals[goal].reach != Reach::unknown) return;
  search_.goals[goal].run = std::move(run);
  if (any_goal_) open_.goals.clear();
  close(goal, Reach::reached);
}

void SearchProgress::note_cost(const SearchCost& cost) {
  const std::scoped_lock lock(mutex_);
  search_.cost.include(cost);
}

void SearchProgress::note_limit(const LimitReached& limit) {
  const std::scoped_lock lock(mutex_);
  search_.limit = limit;
}

// A limit that one solver met does not count if the others finished the job.
HorizonSearch SearchProgress::finish() && {
  if (open_.goals.empty()) search_.limit.reset();
  return std::move(search_);
}

void SearchProgress::raise_refuted(std::size_t goal, unsigned horizon) {
  std::optional<unsigned>& refuted = search_.goals[goal].refuted;
  refuted = std::max(refuted.value_or(0), horizon);
  if (horizon == last_) close(goal, last_ == complete_ ? Reach::impossible : Reach::out_of_bound);
}

void SearchProgress::close(std::size_t goal, Reach reach) {
  search_.goals[goal].reach = reach;
  std::erase(open_.goals, goal);
  if (open_.goals.empty()) budget_.cancel();
}

}  // namespace sate::steps
