#include "engine/steps/candidates.hpp"

#include "sate/lists.hpp"

namespace sate::steps {
namespace {

// Past these limits the search is left to the step encodings.
constexpr unsigned most_refinements = 3000;
constexpr std::int64_t most_candidate_conflicts = 200'000;
constexpr std::int64_t most_minimising_conflicts = 2000;

}  // namespace

// The many small queries always go to a linked solver, even if the options name an outside one.
CandidateSearch::CandidateSearch(const relaxed::RelaxedTask& task, const Options& options,
                                 const Budget& budget)
    : solver_(make_solver({.solver = options.solver}, Workload::causal, budget)),
      abstraction_(task, *solver_, budget) {}

Answer CandidateSearch::next(std::size_t goal) {
  const Answer answer = solve(goal, {abstraction_.goal(goal)}, most_candidate_conflicts);
  if (answer != Answer::satisfiable) return answer;
  minimise(goal);
  std::vector<Lit> another{~abstraction_.goal(goal)};
  for (const ActionId action : candidate_.actions) another.push_back(~relaxed::Abstraction::used(action));
  solver_->add_clause(another);
  return answer;
}

// Solves until a model is accepted or none is left. Only an accepted model replaces the candidate.
Answer CandidateSearch::solve(std::size_t goal, const std::vector<Lit>& assumptions, std::int64_t conflicts) {
  const Condition& condition = abstraction_.relaxed().task().goals[goal].condition;
  const relaxed::Valuation model = [&](Lit lit) { return solver_->value(lit); };
  for (unsigned round = 0; round < most_refinements; ++round) {
    ++rounds_;
    const Answer answer = solver_->solve(assumptions, conflicts);
    if (answer != Answer::satisfiable) return answer;
    std::vector<bool> departed = mapped(abstraction_.departures(), model);
    if (auto accepted = relaxed::accept_or_refine(abstraction_, condition, model)) {
      candidate_ = std::move(*accepted);
      departed_ = std::move(departed);
      return answer;
    }
  }
  return Answer::unknown;
}

// Asks again and again for a candidate whose departures are a proper subset of the last one's, so that in an
// attack no role instance takes a needless step.
void CandidateSearch::minimise(std::size_t goal) {
  for (Answer answer = Answer::satisfiable; answer == Answer::satisfiable;) {
    const Lit fewer = abstraction_.fresh();
    std::vector<Lit> one_less{~fewer};
    std::vector<Lit> assumptions{abstraction_.goal(goal), fewer};
    for (std::size_t level = 0; level < departed_.size(); ++level)
      (departed_[level] ? one_less : assumptions).push_back(~abstraction_.departures()[level]);
    solver_->add_clause(one_less);
    answer = solve(goal, assumptions, most_minimising_conflicts);
  }
}

}  // namespace sate::steps
